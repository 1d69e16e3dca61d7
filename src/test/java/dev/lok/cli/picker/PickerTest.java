package dev.lok.cli.picker;

import static dev.lok.scenario.ScriptedKeyboard.CTRL_A;
import static dev.lok.scenario.ScriptedKeyboard.DOWN;
import static dev.lok.scenario.ScriptedKeyboard.ESC;
import static dev.lok.scenario.ScriptedKeyboard.PAUSE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lok.console.Console;
import dev.lok.console.Streams;
import dev.lok.process.Environment;
import dev.lok.process.Terminals;
import dev.lok.scenario.ScriptedKeyboard;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PickerTest {
  private static final List<PickerItem> ITEMS =
      List.of(
          new PickerItem("forms", "Fills in PDF forms.", () -> "", false),
          new PickerItem("pdf-tools", "Splits files.", () -> "", false),
          new PickerItem("pdf", "Reads 表 and 📄.", () -> "", false),
          new PickerItem("sample", "A fixture.", () -> "", true));

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final Map<String, String> variables = new HashMap<>(Map.of("TERM", "xterm"));
  private Supplier<Terminals.Size> size = () -> new Terminals.Size(24, 80);
  private ScriptedKeyboard keyboard;

  private Optional<Picker.Selection> show(List<PickerItem> items, boolean several, String keys) {
    keyboard = new ScriptedKeyboard(keys);
    var streams =
        new Streams(
            InputStream.nullInputStream(),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            _ -> true,
            size,
            _ -> Optional.of(keyboard));
    var environment = new Environment(Path.of("/"), variables, Clock.systemUTC());
    return new Picker("Which?", items, several)
        .show(new Console(streams, Console.Verbosity.NORMAL, environment, false));
  }

  private Picker.Selection choose(String keys) {
    return show(ITEMS, true, keys).orElseThrow();
  }

  static Stream<Arguments> keysAndChoices() {
    return Stream.of(
        arguments("\r", List.of(0)),
        arguments(DOWN + "\u001bOB\u001b[A\n", List.of(1)),
        arguments("\u000e\u000e\u0010\r", List.of(1)),
        arguments("\u001b[A\r", List.of(0)),
        arguments("\u001b[4~" + DOWN + "\r", List.of(3)),
        arguments("\u001b[F\u001b[1~\r", List.of(0)),
        // The exact name, then a part of a name, then the description.
        arguments("PDF\r", List.of(2)),
        arguments("pdf" + DOWN + "\r", List.of(1)),
        arguments("pdf" + DOWN + DOWN + "\r", List.of(0)),
        arguments("files pdf\r", List.of(1)),
        arguments("表\r", List.of(2)),
        arguments("📄📄\u007f\r", List.of(2)),
        // Enter does nothing while nothing matches.
        arguments("\u007fsampel\t\r\u007f\b\r", List.of(3)),
        arguments("sample\t\u0015tools\tzzz\r", List.of(1, 3)),
        arguments("\t\t\u001b[H\t\r", List.of(1)),
        arguments("pdf" + CTRL_A + "\u0015tools" + CTRL_A + "\r", List.of(0, 2)),
        arguments("fixture" + CTRL_A + "\u0015\r", List.of(3)),
        // Unknown keys leave nothing in the filter.
        arguments("\u001b[1;5C\u001b[15~\u001bx\u0002" + DOWN + "\r", List.of(1)),
        arguments("\t" + ESC, List.of()),
        arguments("\t\u0003", List.of()));
  }

  @ParameterizedTest
  @MethodSource("keysAndChoices")
  void keysChoose(String keys, List<Integer> expected) {
    assertThat(choose(keys).indexes()).isEqualTo(expected);
    assertThat(keyboard.isClosed()).isTrue();
    assertThat(out.size()).isZero();
  }

  @Test
  void allMeansTheKeyForAllWithNothingUnticked() {
    assertThat(choose(CTRL_A + "\r")).isEqualTo(new Picker.Selection(List.of(0, 1, 2), true));
    assertThat(choose(CTRL_A + "\t\r").isAll()).isFalse();
    assertThat(choose("\t\t\t\r").isAll()).isFalse();
  }

  @Test
  void aPickerForOneItemHasNoTicks() {
    assertThat(show(ITEMS, false, "\t" + CTRL_A + DOWN + "\r").orElseThrow().indexes())
        .containsExactly(1);
    assertThat(err.toString(UTF_8)).doesNotContain("[ ]", "Tab");
  }

  @Test
  void aLongListIsPagedAndOnlyHighlightedTextsAreRead() {
    var read = new ArrayList<Integer>();
    List<PickerItem> items =
        IntStream.range(0, 2000)
            .mapToObj(n -> new PickerItem("s" + n, "", () -> "text " + read.add(n), false))
            .toList();
    assertThat(show(items, true, "\u001b[6~\u001b[6~\u001b[5~\r").orElseThrow().indexes())
        .containsExactly(21);
    assertThat(read).containsExactly(0, 21, 42);
  }

  @Test
  void aResizeRedrawsWithoutAKey() {
    size = () -> new Terminals.Size(24, err.toString(UTF_8).contains("│") ? 40 : 100);
    choose(PAUSE + "\r");
    assertThat(err.toString(UTF_8)).containsSubsequence("│", "─".repeat(39));
  }

  @Test
  void theScreenIsRestoredAfterAFailure() {
    assertThatThrownBy(() -> choose("pd")).isInstanceOf(CancellationException.class);
    assertThat(keyboard.isClosed()).isTrue();
    assertThat(err.toString(UTF_8)).endsWith("\u001b[?7h\u001b[?25h\u001b[?1049l");
  }

  @Test
  void noColorIsHonoured() {
    choose("\r");
    assertThat(err.toString(UTF_8)).contains("\u001b[36m");
    err.reset();
    variables.put("NO_COLOR", "1");
    choose("\r");
    assertThat(err.toString(UTF_8)).contains("> [ ] forms").doesNotContainPattern("\\e\\[[\\d;]*m");
  }

  @Test
  void aDumbTerminalGetsNoPicker() {
    variables.put("TERM", "dumb");
    assertThat(show(ITEMS, true, "\r")).isEmpty();
    assertThat(err.size()).isZero();
  }
}
