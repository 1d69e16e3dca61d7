package dev.lok.cli.view;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.process.Terminals;
import dev.lok.scenario.Ending;
import dev.lok.scenario.RunningCommand;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// What a person sees on a terminal while a run goes on, and after it.
class LiveViewTest extends ScenarioTest {
  private static final String WAIT = "until [ -e go ]; do sleep 0.02; done";

  private RunningCommand start(int rows, int columns, String workflow) throws IOException {
    return RunningCommand.onTerminal(
        lok.workflow(workflow), new Terminals.Size(rows, columns), "run", "w.toml");
  }

  private static void awaitScreen(RunningCommand command, String screen)
      throws InterruptedException {
    command.await(() -> Screen.after(command.err()).equals(screen));
  }

  private Ending release(RunningCommand command) throws IOException, InterruptedException {
    lok.file("go", "");
    return command.finish();
  }

  /// A stand-in for Claude Code that streams some text, waits, and then answers `whole`.
  private void streaming(String jsonText) {
    lok.file(
            "../first.jsonl",
            """
            {"type":"stream_event","event":{"type":"content_block_delta","index":0,"delta":{"type":"text_delta","text":"%s"}}}
            """
                .formatted(jsonText))
        .file(
            "../last.jsonl",
            """
            {"type":"result","subtype":"success","is_error":false,"result":"whole"}
            """)
        .tool(
            "claude",
            "cat >/dev/null; cat \"$BOX/first.jsonl\"; " + WAIT + "; cat \"$BOX/last.jsonl\"");
  }

  @Test
  void eachStepHasOneRowThatIsRedrawnInPlace() throws Exception {
    try (var command =
        start(
            24,
            80,
            """
            steps = [
              { name = 'first', run = 'true' },
              { name = 'second', depends_on = ['first'], run = '%s' },
              { name = 'third', depends_on = ['second'], run = 'echo done' },
            ]
            """
                .formatted(WAIT))) {
      awaitScreen(command, "✓ first  [time]\n* second  [time]\n· third  waiting\n");
      Ending ending = release(command).exits(0);
      assertThat(Screen.after(ending.out())).endsWith("\ndone\n");
      assertThat(Screen.after(ending.err()))
          .startsWith("✓ first  [time]\n✓ second  [time]\n✓ third  [time]\n")
          .doesNotContain("waiting");
    }
  }

  @Test
  void aRunningStepNamesOnlyTheBackendsThatHaveNotAnswered() throws Exception {
    lok.replying("quick", "x").backend("slow", WAIT + "; echo y");
    try (var command =
        start(24, 80, "steps = [{ name = 'ask', backends = ['quick', 'slow'], prompt = 'p' }]")) {
      awaitScreen(command, "* ask  [time]  slow\n");
      assertThat(Screen.after(release(command).exits(0).err()))
          .startsWith("✓ ask  [time]  quick, slow\n");
    }
  }

  @Test
  void theEndOfAStreamedAnswerFillsTheFreeRowsUntilTheAnswerIsWhole() throws Exception {
    streaming("one\\ntwo\\nthree\\nfour\\nfive");
    try (var command =
        start(6, 80, "steps = [{ name = 'ask', backend = 'claude', prompt = 'p' }]")) {
      awaitScreen(command, "* ask  [time]  claude\n  │ three\n  │ four\n  │ five\n");
      assertThat(Screen.after(release(command).exits(0).err())).doesNotContain("│");
    }
  }

  @Test
  void aStreamedAnswerShowsNoReasoningNoKeyAndNoEscapeSequence() throws Exception {
    String key = "sk-ant-api03-" + "Zq7x".repeat(20);
    lok.env("ANTHROPIC_API_KEY", key);
    streaming("<think>musing</think>use " + key + " \\u001b[2J end");
    try (var command =
        start(24, 200, "steps = [{ name = 'ask', backend = 'claude', prompt = 'p' }]")) {
      command.await(() -> Screen.after(command.err()).contains("␛[2J end"));
      assertThat(command.err()).contains("use ").doesNotContain("musing", key, "\u001b[2J");
    }
  }

  @Test
  void aLongRowIsCutSoThatItCannotWrap() throws Exception {
    try (var command =
        start(24, 20, "steps = [{ name = '%s', run = '%s' }]".formatted("n".repeat(40), WAIT))) {
      awaitScreen(command, "* " + "n".repeat(17) + "\n");
    }
  }

  @Test
  void aShortTerminalShowsTheRunningAndFailedStepsAndCountsTheRest() throws Exception {
    String others =
        IntStream.range(0, 6)
            .mapToObj(i -> "{ name = 's" + i + "', run = 'true' },")
            .collect(joining());
    try (var command =
        start(
            6,
            80,
            """
            steps = [%s
              { name = 'bad', run = 'false', continue_on_error = true },
              { name = 'slow', run = '%s' },
            ]
            """
                .formatted(others, WAIT))) {
      command.await(
          () ->
              Screen.after(command.err())
                  .endsWith(
                      "✗ bad  failed after [time]\n* slow  [time]\n  7 of 8 steps have ended\n"));
      assertThat(Screen.after(command.err())).doesNotContain("✓");
    }
  }

  @Test
  void theStepsOfAnInnerWorkflowAreIndentedAndEachItemReplacesTheLast() throws Exception {
    lok.file(
        ".lok/workflows/inner.toml",
        "args.n = {}\nsteps = [{ name = 'work', run = '[ {{ args.n }} = a ] || %s' }]"
            .formatted(WAIT));
    try (var command =
        start(
            24,
            80,
            """
            [[steps]]
            name = 'outer'
            workflow = 'inner'
            for_each = ['a', 'b']
            args.n = '{{ item }}'
            """)) {
      awaitScreen(command, "* outer  [time]  1/2\n  * [1] work  [time]\n");
    }
  }

  @Test
  void anUntilLoopCountsItsIterations() {
    Ending ending =
        lok.onTerminal()
            .workflow(
                "steps = [{ name = 'a', run = 'echo {{ previous }}x', until = \"steps.a.output == 'xxx'\" }]")
            .run("run", "w.toml")
            .exits(0);
    assertThat(Screen.after(ending.err())).containsPattern("^✓ a  \\[time]  turn 3\n");
  }

  @Test
  void aQuestionHidesTheViewUntilItIsAnswered() throws Exception {
    try (var command =
        start(24, 80, "steps = [{ name = 'q', type = 'input', prompt = 'Name?' }]")) {
      command.await(() -> command.err().contains("Name?"));
      // The view would redraw itself three times in this pause.
      Thread.sleep(250);
      assertThat(Screen.after(command.err())).contains("Name?").doesNotContain("* q");
      command.type("Ada");
      Ending ending = command.finish().exits(0);
      assertThat(ending.out()).endsWith("Ada\n");
      assertThat(Screen.after(ending.err())).contains("✓ q");
    }
  }

  @Test
  void verboseLinesStayAboveTheView() {
    Ending ending =
        lok.onTerminal()
            .workflow(
                "steps = [{ name = 'a', run = 'sleep 0.2' }, { name = 'b', depends_on = ['a'], run = 'echo marker' }]")
            .run("run", "-v", "w.toml");
    assertThat(Screen.after(ending.exits(0).err()))
        .containsSubsequence("echo marker", "\n✓ a  [time]\n✓ b  [time]\n")
        .doesNotContain("* a", "waiting");
  }

  @Test
  void aDumbTerminalGetsPlainLinesAndQuietGetsNone() {
    lok.onTerminal().workflow("steps = [{ name = 'a', run = 'true' }]");
    lok.run("run", "-q", "w.toml").exits(0).stderr("");
    assertThat(lok.env("TERM", "dumb").run("run", "w.toml").exits(0).err())
        .startsWith("▸ a\n✓ a")
        .doesNotContain("\u001b");
  }

  @Test
  void noColorKeepsTheViewAndDropsItsColours() {
    lok.onTerminal().workflow("steps = [{ name = 'a', run = 'true' }]");
    assertThat(lok.run("run", "w.toml").err()).containsPattern("\u001b\\[[0-9;]+m✓");
    assertThat(lok.env("NO_COLOR", "1").run("run", "w.toml").err())
        .contains("\u001b[K")
        .doesNotContainPattern("\u001b\\[[0-9;]*m");
  }

  @Test
  void aDebateShowsItsTurnWithoutTheLimitAndNoSkippedStep() throws Exception {
    lok.replying("a", "Yes.").replying("b", "No.");
    assertThat(lok.run("debate", "Spaces?").exits(0).err()).doesNotContain("skipped");
    try (var command =
        RunningCommand.onTerminal(lok, new Terminals.Size(24, 80), "debate", "Tabs?")) {
      assertThat(Screen.after(command.finish().exits(0).err()))
          .contains("turn 2\n")
          .doesNotContain("skipped");
    }
  }

  @Test
  void aSkippedStepOfTheUsersOwnWorkflowIsShown() throws Exception {
    String workflow = "steps = [{ name = 'a', if = 'false', run = 'true' }]";
    lok.workflow(workflow).run("run", "w.toml").exits(0).says("- a  skipped");
    try (var command = start(24, 80, workflow)) {
      assertThat(Screen.after(command.finish().exits(0).err())).contains("- a  skipped");
    }
  }
}
