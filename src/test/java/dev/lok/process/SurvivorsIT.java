package dev.lok.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.scenario.ScenarioTest;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurvivorsIT extends ScenarioTest {
  /// Its first copy ignores SIGTERM, and starts a daemon and a child with no variables. Its second
  /// copy fails if any of the three still runs. Only Linux gets the daemon, because macOS may hide
  /// the variables of its own `sleep`.
  private static final String SLOW =
      """
      if test -e up; then
        for pid in $(cat pids); do
          ! { cat /proc/$pid/stat || ps -o stat= -p $pid; } 2>/dev/null | grep -Eqv '(^|[)] )Z' || exit 1
        done
        echo alone; exit
      fi
      [ "$(uname)" != Linux ] || (setsid sleep 60 & echo $! >>pids)
      (env -i "$(command -v sleep)" 60 & echo $! >>pids)
      trap '' TERM; echo $$ >>pids; echo $$ >first; sleep 0.2; touch up; exec sleep 60
      """;

  private void killWhileSlowRuns(String steps) throws InterruptedException {
    Process process =
        lok.tool("slow", SLOW)
            .file("f", "bug\n")
            .backend("agent", "slow")
            .replying("m", "{\"file\": \"f\", \"old\": \"bug\", \"new\": \"fixed\"}")
            .workflow("steps = [" + steps + "]")
            .start("exec lok run w.toml");
    lok.awaitFile("up");
    process.destroyForcibly().waitFor();
    assertThat(lok.isRunning("first")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run = 'slow'",
        "backend = 'agent', prompt = 'x'",
        "backend = 'm', prompt = 'x', apply_edits = true, verify = 'slow'"
      })
  void aResumeEndsWhatTheKilledRunWaitedFor(String action) throws InterruptedException {
    killWhileSlowRuns("{ name = 'a', " + action + " }");
    lok.run("runs", "resume").exits(0).says("that the killed run left running");
    assertThat(Folders.list(lok.path("~/.local/state/lok/running"))).isEmpty();
  }

  @Test
  void anUndoEndsTheCheckFirst() throws InterruptedException {
    killWhileSlowRuns(
        "{ name = 'a', backend = 'm', prompt = 'x', apply_edits = true, verify = 'slow' }");
    lok.run("runs", "undo").exits(0);
    assertThat(lok.isRunning("first")).isFalse();
  }

  @Test
  void aServerThatAFinishedStepStartedRunsOn() throws InterruptedException {
    killWhileSlowRuns(
        "{ name = 's', run = 'sleep 60 >/dev/null 2>&1 & echo $! >server' }, { name = 'a', depends_on = 's', run = 'slow' }");
    lok.run("runs", "resume").exits(0);
    assertThat(lok.isRunning("server")).isTrue();
    lok.sh("kill $(cat server)").exits(0);
  }

  @Test
  void aStrangerWithTheSameNumberIsLeftAlone() throws InterruptedException {
    killWhileSlowRuns("{ name = 'a', run = 'slow' }");
    lok.sh("setsid sleep 60 & echo $! >stranger").exits(0);
    Path log = Folders.list(lok.path("~/.local/state/lok/running")).getLast();
    String lines = lok.read(log.toString());
    String reused = lines.replaceAll("(pid \\S+) \\d+", "$1 " + lok.read("stranger").strip());
    assertThat(reused).isNotEqualTo(lines);
    lok.file(log.toString(), reused + "pid LOK_CH").run("runs", "resume");
    assertThat(lok.isRunning("first")).isFalse();
    assertThat(lok.isRunning("stranger")).isTrue();
    lok.sh("kill $(cat stranger pids) 2>/dev/null");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sleep", "env -i \"$(command -v sleep)\""})
  void aBackendsHelperEndsWithASuccessfulCall(String helper) {
    lok.backend("a", helper + " 60 >/dev/null 2>&1 & echo $! >pid; sleep 0.1; echo answer");
    lok.run("ask", "-q", "x").prints("answer");
    assertThat(lok.isRunning("pid")).isFalse();
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "macOS may hide the variables of its own `sleep`")
  void soDoesAHelperInASessionOfItsOwn() {
    aBackendsHelperEndsWithASuccessfulCall("setsid sleep");
  }
}
