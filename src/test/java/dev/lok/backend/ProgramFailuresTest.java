package dev.lok.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Backend programs that cannot start, or whose output holds no whole answer.
class ProgramFailuresTest extends ScenarioTest {
  private void claudePrinting(String lines) {
    lok.file("../events", lines.replace('\'', '"'))
        .tool(
            "claude",
            "printf '%s\\n' \"$@\" >\"$BOX/arguments\"; cat >/dev/null; cat \"$BOX/events\"")
        .config("[backends.claude]\nmax_retries = 0");
  }

  @Test
  void aProgramWhoseInterpreterIsMissingIsNamedByAskAndByDoctor() {
    lok.tool("claude", "").file("../bin/claude", "#!/absent/interpreter\n");
    lok.run("ask", "-b", "claude", "p").exits(1).says("cannot start `claude`");
    assertThat(lok.run("doctor").out()).contains("cannot start `claude`");
  }

  @ParameterizedTest
  @CsvSource({"max_tokens", "model_context_window_exceeded", "refusal"})
  void anAnswerThatClaudeDidNotFinishIsNoSuccess(String reason) {
    claudePrinting(
        "{'type':'result','subtype':'success','is_error':false,'result':'half','stop_reason':'%s'}\n"
            .formatted(reason));
    lok.run("ask", "-b", "claude", "p").exits(1);
  }

  @ParameterizedTest
  @CsvSource({"opus, --model¶opus¶", "-x, --model=-x¶"})
  void aModelNameCannotBecomeAFlag(String model, String arguments) {
    claudePrinting(
        "{'type':'result','subtype':'success','is_error':false,'result':'whole','stop_reason':'end_turn'}\n");
    lok.run("ask", "-q", "-b", "claude", "--model=" + model, "p").prints("whole");
    assertThat(lok.read("../arguments")).contains(arguments.replace('¶', '\n'));
  }
}
