package dev.lok.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.jline.terminal.Attributes.LocalFlag;
import org.jline.terminal.impl.LineDisciplineTerminal;
import org.junit.jupiter.api.Test;

class JLineKeyboardTest {
  private static final Duration MOMENT = Duration.ofMillis(10);

  private static LineDisciplineTerminal terminal(String type) throws IOException {
    return new LineDisciplineTerminal("test", type, OutputStream.nullOutputStream(), UTF_8);
  }

  @Test
  void onlyKeysTypedAfterOpeningAreRead() throws IOException {
    LineDisciplineTerminal terminal = terminal("xterm");
    terminal.processInputBytes("early\r".getBytes(UTF_8));
    try (Keyboard keyboard = JLineKeyboard.open(terminal).orElseThrow()) {
      assertThat(terminal.getAttributes().getLocalFlags())
          .contains(LocalFlag.ISIG)
          .doesNotContain(LocalFlag.ECHO, LocalFlag.ICANON);
      assertThat(keyboard.read(MOMENT)).isEmpty();
      terminal.processInputBytes("表".getBytes(UTF_8));
      assertThat(keyboard.read(Duration.ofMinutes(1))).hasValue('表');
    }
  }

  @Test
  void aClosedTerminalCancels() throws IOException {
    Keyboard keyboard = JLineKeyboard.open(terminal("xterm")).orElseThrow();
    keyboard.close();
    assertThatThrownBy(() -> keyboard.read(MOMENT)).isInstanceOf(CancellationException.class);
  }

  @Test
  void aTerminalThatCannotMoveItsCursorIsRefused() throws IOException {
    assertThat(JLineKeyboard.open(terminal("dumb-color"))).isEmpty();
  }
}
