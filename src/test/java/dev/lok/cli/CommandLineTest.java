package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest extends ScenarioTest {
  private static final String TWO_STEPS =
      "steps = [{ name = 'a', run = 'echo one' }, { name = 'b', run = 'echo {{ steps.a.output }} two' }]";

  @Test
  void aPipeGetsPlainProgressAndEachResultUnderItsName() {
    lok.workflow(TWO_STEPS)
        .run("run", "w.toml")
        .stdout("── a\none\n\n── b\none two\n")
        .stderr("▸ a\n✓ a  [time]\n▸ b\n✓ b  [time]\ndone · [time]\n");
  }

  @Test
  void eachItemHasItsOwnHeading() {
    lok.workflow("steps = [{ name = 'a', for_each = ['x', 'y'], run = 'echo {{ item }}!' }]")
        .run("run", "w.toml")
        .stdout("── a[0] x\nx!\n\n── a[1] y\ny!\n");
  }

  @Test
  void outputGoesToAFileOrNamesAMode() {
    lok.workflow(TWO_STEPS).run("run", "w.toml", "-o", "out/result").exits(0).stdout("");
    assertThat(lok.read("out/result")).isEqualTo("one two\n");
    lok.run("workflow", "run", "w.toml", "--output", "quiet").prints("one two").stderr("");
    assertThat(lok.run("run", "w.toml", "-o", "json").json().fields().keySet())
        .containsExactly("run", "workflow", "status", "output", "steps", "usage", "resume");
    lok.run("run", "w.toml", "-o", "out").exits(2).says("it is a folder");
  }

  @Test
  void aFailedRunLeavesTheOutputFileAlone() {
    lok.file("result", "kept");
    run("steps = [{ name = 'a', run = 'false' }]", "-o", "result").exits(1);
    assertThat(lok.read("result")).isEqualTo("kept");
  }

  @ParameterizedTest
  @CsvSource({
    "rnu x, did you mean `run`?",
    "run x --dryrun, did you mean `--dry-run`?",
    "workflow lsit, did you mean `list`?",
    "run tuor, did you mean `tour`?",
    "run, WORKFLOW",
    "ask, nothing to ask",
    "ask --consensus vot x, did you mean `vote`?",
    "-d nowhere backends, cannot work in nowhere"
  })
  void badUsageIsOneJsonErrorWithHelp(String line, String expected) {
    Json document = lok.run((line + " --json").split(" ")).exits(2).says(expected).json();
    assertThat(document.get("status").string()).isEqualTo("error");
    assertThat(document.get("error").fields()).containsKeys("message", "file", "line", "help");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "backends",
        "roles",
        "teams",
        "ecosystems",
        "config",
        "trust",
        "init",
        "workflow list",
        "workflow show tour",
        "workflow eject tour",
        "validate tour",
        "run tour",
        "run tour --dry-run",
        "run tour --help",
        "--help",
        "--version"
      })
  void everyCommandSpeaksJson(String line) {
    assertThat(lok.run(("--json " + line).split(" ")).exits(0).json().get("status").string())
        .isEqualTo("ok");
  }

  @Test
  void askJoinsWordsFilesAndPipedText() {
    lok.replying("a", "ok")
        .file("notes", "from a file")
        .stdin("piped")
        .run("ask", "-q", "@notes", "{{ x }}", "-f", "notes")
        .prints("ok");
    lok.stdin("unread").run("ask", "--no-stdin", "alone").exits(0);
    assertThat(lok.prompts("a"))
        .containsExactly("@notes {{ x }}\n\n=== notes ===\nfrom a file\n\npiped", "alone");
  }

  @Test
  void askGoesOnWhenStdinStaysIdle() throws IOException {
    try (var writer = new PipedOutputStream()) {
      lok.replying("a", "ok")
          .stdin(new PipedInputStream(writer))
          .run("ask", "-q", "x")
          .prints("ok")
          .says("nothing came on stdin");
    }
  }

  @Test
  void doctorFailsItsCheckWithNoBackendAndSaysHowToGetOne() {
    assertThat(lok.run("doctor").exits(3).out())
        .contains("npm install -g @openai/codex", "No default backend is ready");
  }

  @Test
  void theTourEndsWellWithAndWithoutABackend() {
    assertThat(lok.file("a.txt", "").run("run", "tour").exits(0).out())
        .contains("files    1", "1 .txt", "found no backend");
    assertThat(lok.replying("a", "A folder.").run("run", "tour").exits(0).out())
        .contains("A folder.")
        .doesNotContain("found no backend");
  }

  @Test
  void aTerminalShowsNestedStepsAndStreamedTextWithoutObeyingIt() {
    lok.backend("a", "printf 'early \\033]0;title\\007\\n'; sleep 1; echo late")
        .file("inner.toml", "steps = [{ name = 'deep', prompt = 'x' }]");
    Ending ending =
        lok.onTerminal()
            .env("NO_COLOR", "1")
            .workflow("steps = [{ name = 'outer', workflow = 'inner' }]")
            .run("run", "w.toml");
    ending
        .exits(0)
        .stdout("── outer\nearly ␛]0;title␇\nlate\n")
        .says("  │ early ␛]0;title␇", "\n  ✓ deep");
    assertThat(ending.err()).doesNotContain("\u001b]", "\u001b[0m");
  }

  @Test
  void dryRunAndShowDescribeTheGraph() {
    lok.replying("x", "").replying("y", "");
    lok.workflow(
        """
        steps = [
          { name = "a", run = "touch ran" },
          { name = "b", backend = "x,y", consensus = "vote", prompt = "{{ steps.a.output }}" },
          { name = 'c"', depends_on = "a", if = "team == 't'", run = "true" },
          { name = "d", depends_on = ["b", 'c"'], run = "true" },
        ]
        """);
    lok.run("run", "--dry-run", "w.toml")
        .stdout(
            """
            w would run:
              1  a   $ touch ran
              2  b   ask x, y (vote) · after a
              2  c"  $ true · after a · if team == 't'
              3  d   $ true · after b, c"

            Steps with the same number can run side by side. Nothing was run.
            """);
    lok.run("workflow", "show", "w.toml")
        .stdout(
            """
            w  w.toml

            ●    a   $ touch ran
            │
            ├─●  b   ask x, y (vote) · after a
            │ │
            ● │  c"  $ true · after a · if team == 't'
            │ │
            ●─╯  d   $ true · after b, c"
            """);
    assertThat(lok.run("workflow", "show", "w.toml", "--format", "mermaid").out())
        .startsWith("flowchart TD")
        .contains("s2[\"c#34;<br/>shell\"]", "s2 --> s3");
    assertThat(lok.run("workflow", "show", "w.toml", "--format", "dot").out())
        .startsWith("digraph")
        .contains("\"c\\\"\" -> \"d\";");
    assertThat(lok.path("ran")).doesNotExist();
  }

  @Test
  void aDryRunCutsALongExpressionShortButNotInJson() {
    lok.workflow(
        "steps = [{ name = 'a', if = \"team == '" + "x".repeat(200) + "'\", run = 'true' }]");
    assertThat(lok.run("run", "w.toml", "--dry-run").out()).contains("xx…\n");
    assertThat(lok.run("run", "w.toml", "--dry-run", "--json").out()).contains("x".repeat(200));
  }

  @Test
  void anErrorPointsAtNoLineOfABuiltInWorkflow() {
    assertThat(lok.run("hunt").exits(2).err()).contains("no backend to ask").doesNotContain("-->");
  }
}
