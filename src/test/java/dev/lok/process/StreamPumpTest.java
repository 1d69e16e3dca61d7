package dev.lok.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/// The caller reads a program's first output itself, and a pump's thread reads the rest.
class StreamPumpTest extends ScenarioTest {
  private ProcessResult run(String script, Duration timeout)
      throws IOException, InterruptedException {
    var variables = Map.of("PATH", "/usr/bin:/bin", "EMPTY", "", "WORD", "größe");
    return new ProcessRunner()
        .run(
            new ProcessSpec(
                ShellWords.SH, List.of("-c", script), lok.path("."), variables, "", timeout),
            OutputListener.NONE);
  }

  @Test
  void aShortProgramGivesItsOutputAndExitCode() throws Exception {
    assertThat(run("echo \"$WORD${EMPTY-unset}\"; echo no >&2; exit 3", Duration.ZERO))
        .isEqualTo(new ProcessResult(ProcessResult.Ending.EXITED, 3, "größe\n", "no\n"));
  }

  @Test
  void noOutputIsLostWhenThePumpTakesOver() throws Exception {
    ProcessResult done = run("printf '%09000d' 0; sleep 0.1; printf end", Duration.ZERO);
    assertThat(done.stdout()).isEqualTo("0".repeat(9000) + "end");
  }

  @Test
  void aProgramThatClosesItsPipesIsStillAwaited() throws Exception {
    assertThat(run("exec >&- 2>&-; sleep 0.1; exit 4", Duration.ZERO).exitCode()).isEqualTo(4);
  }

  @Test
  void aProgramThatClosesItsPipesStillTimesOut() throws Exception {
    assertThat(run("exec >&- 2>&-; sleep 60", Duration.ofSeconds(1)).ending())
        .isEqualTo(ProcessResult.Ending.TIMED_OUT);
  }
}
