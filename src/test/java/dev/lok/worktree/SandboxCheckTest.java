package dev.lok.worktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lok.process.Confinement;
import dev.lok.process.ProcessRunner;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import org.junit.jupiter.api.Test;

class SandboxCheckTest extends ScenarioTest {
  @Test
  void aWriteOutsideThatLandsIsAProblem() throws Exception {
    lok.file("inside/.keep", "");
    assertThat(SandboxCheck.problemIn(lok.path("inside"), new ProcessRunner()))
        .contains("a confined program could write outside its folder");
  }

  @Test
  void aWriteInsideThatFailsIsAProblem() throws Exception {
    assumeTrue(ProcessRunner.whyCannotConfine().isEmpty());
    lok.file("inside/.keep", "");
    ProcessRunner closed = new ProcessRunner().confinedBy(new Confinement(List.of()));
    assertThat(SandboxCheck.problemIn(lok.path("inside"), closed))
        .contains("a confined program could not write in its own folder");
  }

  @Test
  void aTrialThatCannotRunIsNoSuccess() throws Exception {
    lok.file("a-file", "").env("TMPDIR", lok.path("a-file").toString());
    assertThat(SandboxCheck.problem(lok.environment(), new ProcessRunner())).isPresent();
  }
}
