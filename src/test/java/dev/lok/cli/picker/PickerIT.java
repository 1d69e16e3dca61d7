package dev.lok.cli.picker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lok.scenario.Scenario;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Runs the binary on a pseudo-terminal, which util-linux's `script` provides.
@EnabledOnOs(OS.LINUX)
class PickerIT {
  private static final String SCRIPT = "/usr/bin/script";

  private final StringBuilder shown = new StringBuilder();
  private Scenario lok;
  private Process session;
  private Reader screen;

  @BeforeEach
  void offerSkills(@TempDir Path folder) {
    assumeTrue(Files.isExecutable(Path.of(SCRIPT)), "script is not installed");
    lok = Scenario.in(folder).env("TERM", "xterm");
    for (String name : new String[] {"pdf", "tidy"}) {
      lok.file(
          "../kit/" + name + "/SKILL.md",
          "---\nname: %s\ndescription: Helps.\n---\nText of %s.\n".formatted(name, name));
    }
  }

  @AfterEach
  void endSession() {
    if (session != null) {
      session.destroyForcibly();
    }
  }

  /// The shell outlives a Ctrl-C, notes the terminal's settings, and then asks for a line itself.
  private void start(String arguments) {
    lok.file(
        "session.sh",
        """
        trap : INT
        /bin/stty rows 24 cols 100; /bin/stty -g >before
        sh -c 'echo $$ >pid; exec lok "$@"' sh %s >stdout
        code=$?; /bin/stty -g >after
        echo "exit $code, next:"; read -r line; echo "got $line."; read -r line
        """
            .formatted(arguments));
    session = lok.talkTo("exec " + SCRIPT + " -qc 'exec sh session.sh' /dev/null");
    // Ending a session that hangs makes the read in `await` fail.
    var _ =
        session
            .onExit()
            .completeOnTimeout(session, 120, TimeUnit.SECONDS)
            .thenAccept(Process::destroyForcibly);
    screen = new InputStreamReader(session.getInputStream(), UTF_8);
  }

  private void await(String text) throws IOException {
    int from = shown.length();
    while (shown.indexOf(text, from) < 0) {
      int next = screen.read();
      assertThat(next).as("`%s` never came after:%n%s", text, shown).isNotNegative();
      shown.append((char) next);
    }
  }

  private void type(String keys) throws IOException {
    session.getOutputStream().write(keys.getBytes(UTF_8));
    session.getOutputStream().flush();
  }

  private void endsRestoredWith(int code) throws IOException {
    await("next:");
    assertThat(shown).contains("exit " + code + ",").doesNotContain("jline", "WARNING");
    assertThat(lok.read("after")).isNotBlank().isEqualTo(lok.read("before"));
    assertThat(lok.read("stdout")).doesNotContain("\u001b");
    type("hello\r");
    await("got hello.");
  }

  @Test
  void filtersPreviewsFollowsAResizeAndAdds() throws IOException {
    start("skill add ../kit");
    await("Text of pdf.");
    type("tidz");
    await("Nothing matches.");
    type("\u007f");
    await("Text of tidy.");
    lok.sh("/bin/stty cols 40 </proc/$(cat pid)/fd/0").exits(0);
    await("─".repeat(39));
    type("\r");
    await("\u001b[?1049l");
    endsRestoredWith(0);
    assertThat(lok.path(".agents/skills/tidy")).exists();
    assertThat(lok.path(".agents/skills/pdf")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"Esc, 2", "Ctrl-C, 130", "TERM, 143", "HUP, 129"})
  void leavingRestoresTheTerminalAndAddsNothing(String way, int code) throws IOException {
    start("skill add ../kit");
    await("Text of pdf.");
    switch (way) {
      case "Esc" -> type("\u001b");
      case "Ctrl-C" -> type("\u0003");
      default -> lok.sh("kill -" + way + " $(cat pid)").exits(0);
    }
    await("\u001b[?1049l");
    endsRestoredWith(code);
    assertThat(lok.path(".agents")).doesNotExist();
  }

  @Test
  void aSecondPickerGetsItsKeys() throws IOException {
    lok.file("../more/zip/SKILL.md", "---\nname: zip\ndescription: Helps.\n---\nText of zip.\n")
        .file("../more/zoo/SKILL.md", "---\nname: zoo\ndescription: Helps.\n---\nText of zoo.\n");
    start("skill add ../kit ../more");
    await("Text of pdf.");
    type("\r");
    await("Text of zip.");
    type("\u001b[B\r");
    endsRestoredWith(0);
    assertThat(lok.path(".agents/skills").toFile().list())
        .contains("pdf", "zoo")
        .doesNotContain("zip");
  }

  @ParameterizedTest
  @CsvSource({"dumb", "dumb-color"})
  void aTerminalWithoutCursorMovesGetsTheNumberedMenu(String type) throws IOException {
    lok.env("TERM", type);
    start("skill add ../kit");
    await("or all)");
    type("2\r");
    endsRestoredWith(0);
    assertThat(lok.path(".agents/skills/tidy")).exists();
  }
}
