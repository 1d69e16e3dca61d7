package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/// Several agents at one step, and what a resume makes of their attempts.
class RaceTest extends ScenarioTest {
  private static final String RIGHT = "echo 'x = 2' >f";
  private static final String WRONG = "echo 'x = 3' >f";

  @BeforeEach
  void project() {
    lok.file("f", "x = 1\n")
        .file("tests/t.sh", "grep -q 2 f\n")
        .sh("git init -q && git add -A && git commit -qm one")
        .exits(0);
  }

  private void race(String keys) {
    lok.workflow(
        "[[steps]]\nname = 'work'\naccess = 'edit'\nprompt = 'Go.'\nverify = 'sh tests/t.sh'\n"
            + keys);
  }

  private static List<String> states(Ending ending) {
    return ending.step("work").get("attempts").items().stream()
        .map(
            attempt ->
                attempt.get("backend").string()
                    + " "
                    + attempt.get("state").string()
                    + (attempt.get("winner").isTrue() ? " won" : ""))
        .toList();
  }

  @Test
  void theSmallestChangeThatPassesAndLeavesTheTestsWins() {
    lok.backend("wrong", WRONG)
        .backend("cheat", "echo true >tests/t.sh")
        .backend("long", RIGHT + "; seq 9 >notes")
        .backend("short", RIGHT + "; seq 3 >notes");
    race("backend = 'wrong,cheat,long,short'");
    assertThat(states(lok.run("run", "w.toml", "--json").exits(0)))
        .containsExactly("wrong failed", "cheat passed", "long passed", "short passed won");
    assertThat(lok.read("notes")).isEqualTo("1\n2\n3\n");
    assertThat(lok.read("tests/t.sh")).isEqualTo("grep -q 2 f\n");
  }

  @Test
  void withFirstTheOthersAreStoppedAndKept() {
    lok.backend("slow", "touch half; echo $$ >\"$BOX/pid\"; exec sleep 100")
        .backend("fast", "until [ -s \"$BOX/pid\" ]; do sleep 0.05; done; " + RIGHT);
    race("backend = 'slow,fast'");
    Ending ending = lok.run("run", "w.toml", "--first", "--json").exits(0);
    assertThat(states(ending)).containsExactly("slow stopped", "fast passed won");
    assertThat(ending.step("work").get("attempts").items().getFirst().get("files").integer())
        .isEqualTo(1);
    assertThat(lok.isRunning("../pid")).isFalse();
    assertThat(lok.path("half")).doesNotExist();
  }

  @Test
  void whenAllFailEachIsNamedAndAResumeTriesAgain() {
    lok.backend("a", WRONG).backend("b", "echo broken >&2; exit 1");
    race("backend = 'a,b'");
    lok.run("run", "w.toml")
        .exits(1)
        .says("no attempt succeeded", "a: `sh tests/t.sh` failed", "b: ", "broken");
    lok.tool("a", "grep -q 1 f && " + RIGHT).run("runs", "resume").exits(0);
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
  }

  @Test
  void theNextDefaultBackendWorksOnlyIfOneGivesNoAnswer() {
    lok.backend("a", "exit 1").backend("b", WRONG).backend("c", RIGHT);
    race("");
    assertThat(states(lok.run("run", "w.toml", "-b", "a,b,c", "--json").exits(1)))
        .containsExactly("a failed", "b failed");
  }

  @Test
  void aSpentBudgetPausesAndTheResumeRepeatsNoFinishedAttempt() {
    lok.backend("a", WRONG).backend("b", RIGHT + "; touch extra").backend("c", RIGHT);
    race("backend = 'a,b,c'\nparallel = false");
    lok.run("run", "w.toml", "--max-calls", "2").exits(4);
    assertThat(lok.read("f")).isEqualTo("x = 1\n");
    assertThat(states(lok.run("runs", "resume", "--max-calls", "9", "--json").exits(0)))
        .containsExactly("a failed", "b passed", "c passed won");
    assertThat(List.of("a", "b", "c")).allSatisfy(name -> assertThat(lok.prompts(name)).hasSize(1));
  }

  @Test
  void afterATimeoutAResumeGoesOnFromTheFilesWrittenSoFar() {
    lok.backend(
        "a", "if [ -f half ]; then " + RIGHT + "; else echo kept >half; exec sleep 100; fi");
    race("backend = 'a'\ntimeout = '3s'");
    assertThat(states(lok.run("run", "w.toml", "--json").exits(1))).containsExactly("a stopped");
    lok.run("runs", "resume").exits(0);
    assertThat(lok.read("half")).isEqualTo("kept\n");
    assertThat(lok.prompts("a").getLast()).contains("Go.", "cut short");
  }

  @Test
  void aCallThatOnlyTheJournalKnowsToHaveFinishedIsNotMadeAgain() {
    lok.backend("a", RIGHT + "; echo Done.");
    race("backend = 'a'");
    String run =
        lok.run("run", "w.toml", "--confirm-edits", "--json").exits(4).json().get("run").string();
    // This is the attempt as a kill leaves it, just after the journal has taken the answer.
    var store = new AttemptStore(lok.environment());
    store.save(
        store
            .of(run)
            .getFirst()
            .with(Attempt.State.WORKING)
            .with(Attempt.Verdict.OPEN)
            .withCheck(null)
            .with(Attempt.Progress.NONE));

    lok.run("runs", "resume", "-y").exits(0);
    assertThat(lok.prompts("a")).hasSize(1);
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
  }

  @Test
  void aConflictChangesNothingAndAResumeAppliesThePaidWork() {
    lok.backend("a", RIGHT + "; touch g; echo 'x = 9' >'" + lok.path("f") + "'")
        .config("[sandbox]\nmode = 'off'");
    race("backend = 'a'");
    lok.run("run", "w.toml").exits(1).says("conflict", "lok runs diff");
    assertThat(lok.read("f")).isEqualTo("x = 9\n");
    assertThat(lok.path("g")).doesNotExist();

    lok.file("f", "x = 1\n").run("runs", "resume").exits(0);
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
    assertThat(lok.prompts("a")).hasSize(1);
  }

  @Test
  void continuingFailedWorkStartsFromItsFiles() {
    lok.backend("a", "if [ -f begun ]; then " + RIGHT + "; else touch begun; fi; echo Tried.");
    race("backend = 'a'");
    lok.run("run", "w.toml").exits(1);
    lok.run("do", "--continue", "--verify", "sh tests/t.sh", "Use two.").exits(0);
    assertThat(lok.path("begun")).exists();
    assertThat(lok.prompts("a")).hasSize(2).last().asString().contains("Go.", "Tried.", "Use two.");
  }

  @Test
  void continuingGoesOnWithTheAttemptThatWasPicked() {
    lok.backend("a", RIGHT).backend("b", RIGHT + "; echo more >>notes");
    race("backend = 'a,b'");
    lok.run("run", "w.toml").exits(0);
    lok.run("runs", "pick", "-b", "b", "-y").exits(0);
    lok.run("do", "--continue", "More.").exits(0);
    assertThat(lok.prompts("a")).hasSize(1);
    assertThat(lok.read("notes")).isEqualTo("more\nmore\n");
  }

  @Test
  void confirmEditsPausesAfterTheWorkAndBeforeTheFiles() {
    lok.backend("a", RIGHT);
    race("backend = 'a'");
    lok.run("run", "w.toml", "--confirm-edits").exits(4).says("+x = 2");
    assertThat(lok.read("f")).isEqualTo("x = 1\n");
    lok.run("runs", "resume", "-y").exits(0);
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
    assertThat(lok.prompts("a")).hasSize(1);
  }

  @Test
  void aResumeReusesAppliedWorkAndFromDoesItAgainOnTheEarlierFiles() {
    lok.backend("a", "echo 2 >>f");
    race(
        "backend = 'a'\n[[steps]]\nname = 'after'\nrun = 'test -f go && echo {{ steps.work.verify.command }}'");
    lok.run("run", "w.toml").exits(1);
    assertThat(lok.file("go", "").run("runs", "resume").exits(0).out()).contains("sh tests/t.sh");
    assertThat(lok.prompts("a")).hasSize(1);

    lok.run("runs", "resume", "--from", "work").exits(0);
    assertThat(lok.prompts("a")).hasSize(2);
    assertThat(lok.read("f")).isEqualTo("x = 1\n2\n");
  }
}
