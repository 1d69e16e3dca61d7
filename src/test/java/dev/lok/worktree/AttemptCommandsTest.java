package dev.lok.worktree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.git.Git;
import dev.lok.journal.Journal;
import dev.lok.json.Json;
import dev.lok.process.ProcessRunner;
import dev.lok.scenario.Ending;
import dev.lok.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// `runs diff`, `runs pick`, and what `runs show` and `runs prune` do with attempts.
class AttemptCommandsTest {
  private static final String STEP =
      """
      [[steps]]
      name = "%s"
      backends = [%s]
      consensus = "verified"
      access = "run"
      prompt = "go"
      verify = "grep -q two f"
      fix_retries = 0
      """;

  private Scenario lok;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    lok =
        Scenario.in(folder)
            .backend("short", "sed -i s/^2$/two/ f; echo done")
            .backend("long", "sed -i s/^2$/two!/ f; seq 3 >notes; echo done")
            .backend("wrong", "printf 'three\\r\\n' >>f; echo done");
    lok.sh("git init -q; seq 9 >f; git add f; git commit -qm one").exits(0);
  }

  private Ending race(String backends, String... flags) {
    lok.workflow(STEP.formatted("work", backends));
    return flags.length == 0 ? lok.run("run", "w.toml") : lok.run("run", "w.toml", flags[0]);
  }

  private void raceAll() {
    race("'wrong', 'long', 'short'").exits(0);
  }

  @Test
  void diffShowsTheWinnerOrTheNamedAttemptOfTheLatestRunThatHasAny() {
    raceAll();
    lok.workflow("[[steps]]\nname = 's'\nshell = 'true'").run("run", "w.toml").exits(0);

    assertThat(lok.run("runs", "diff").exits(0).says("short at work: passed, 1 file").out())
        .startsWith("--- a/f\n")
        .contains("-2\n+two\n");
    assertThat(lok.run("runs", "diff", "-b", "wrong").says("failed").out()).endsWith("+three\r\n");
    Json attempt =
        lok.run("runs", "diff", "-b", "long", "--json").json().get("attempts").items().getFirst();
    assertThat(attempt.get("paths").texts()).containsExactly("f", "notes");
    assertThat(attempt.get("diff").string()).contains("+two!");
    lok.run("runs", "diff", "-b", "other")
        .exits(2)
        .says("no attempt by `other`", "wrong, long, short");
    lok.run("runs", "diff", lok.run("runs", "show", "--json").json().get("run").string())
        .exits(2)
        .says("no agent worked in run");
  }

  @Test
  void withNoWinnerDiffShowsEachUnderAHeading() {
    lok.run("runs", "diff").exits(2).says("no agent has worked in this project");
    lok.backend("worse", "rm f; echo done");
    race("'wrong', 'worse'").exits(1);

    assertThat(lok.run("runs", "diff").exits(0).out())
        .containsSubsequence(
            "── wrong at work: failed", "+three", "── worse at work: failed", "-9");
  }

  @Test
  void showHasTheAttempts() {
    raceAll();

    assertThat(lok.run("runs", "show").out())
        .containsSubsequence("attempts at work", "★ short", "wrong");
    assertThat(lok.run("runs", "show", "--json").json().get("attempts").items()).hasSize(3);
  }

  @Test
  void pickExchangesTheWorkKeepsTheUsersChangesAndIsUndone() {
    raceAll();
    lok.sh("sed -i s/6/six/ f").exits(0);

    lok.run("runs", "pick", "-b", "long", "-y")
        .exits(0)
        .stdout("Applied the work of long in place of that of short. That changed f, notes.\n");
    assertThat(lok.read("f")).contains("two!\n", "six\n");
    assertThat(lok.run("runs", "diff").out()).contains("+two!");
    lok.run("runs", "pick", "-b", "long")
        .exits(0)
        .stdout("The files already have the work of long.\n");

    Ending back =
        lok.run("runs", "pick", "-b", "wrong", "-y", "--json").exits(0).says("failed its tests");
    assertThat(back.json().get("replaced").string()).isEqualTo("long");
    assertThat(lok.path("notes")).doesNotExist();

    lok.run("runs", "undo").exits(0);
    assertThat(lok.read("f")).isEqualTo("1\n2\n3\n4\n5\nsix\n7\n8\n9\n");
    assertThat(lok.path("notes")).doesNotExist();
    lok.run("runs", "pick", "-b", "short", "-y")
        .stdout("Applied the work of short. That changed f.\n");
  }

  @Test
  void pickWithNoBackendListsThem() {
    raceAll();
    lok.run("runs", "pick").exits(2).says("name one with -b: ", "wrong", "long", "short");
  }

  @Test
  void pickAsksFirst() {
    raceAll();

    lok.run("runs", "pick", "-b", "long").exits(2).says("would change f, notes", "--yes");
    lok.onTerminal()
        .stdin("n\n")
        .run("runs", "pick", "-b", "long")
        .exits(1)
        .says("+two!", "declined");
    assertThat(lok.path("notes")).doesNotExist();
    lok.stdin("y\n").run("runs", "pick", "-b", "long").exits(0);
    assertThat(lok.path("notes")).exists();
  }

  @Test
  void aPickThatConflictsLeavesTheAppliedWork() {
    raceAll();
    lok.file("notes", "mine\n");

    lok.run("runs", "pick", "-b", "long", "-y")
        .exits(1)
        .says("meanwhile to notes", "no file was changed");

    assertThat(lok.read("f")).contains("two\n");
    assertThat(lok.run("runs", "diff").out()).doesNotContain("notes");
  }

  @Test
  void pickNeedsTheStepIfThereAreSeveral() {
    lok.backend("more", "echo two >>f; echo done")
        .workflow(
            STEP.formatted("one", "'more', 'long'")
                + STEP.formatted("two", "'more'")
                + "depends_on = ['one']")
        .run("run", "w.toml")
        .exits(0);

    lok.run("runs", "pick", "-b", "more", "-y").exits(2).says("--step: one, two");
    lok.run("runs", "pick", "-b", "more", "--step", "two", "-y").exits(0);
  }

  @Test
  void pickRefusesARunWhoseWorkWentToABranch() {
    race("'long', 'short'", "--worktree").exits(0);

    lok.run("runs", "diff", "-b", "long").exits(0);
    lok.run("runs", "pick", "-b", "long", "-y").exits(2).says("went to the branch lok/");
  }

  @Test
  void anAbandonedWorkspaceIsShownAndThenSavedByPruneButNotWhileItsRunIsLive() throws Exception {
    race("'short'").exits(0);
    var git = new Git(lok.environment(), new ProcessRunner());
    var store = new AttemptStore(git.environment());
    String run = store.runs().getFirst();
    Path root = lok.environment().directory();
    // This is what a lok leaves when it is killed during a call.
    String key = "0".repeat(64);
    Attempt killed = store.claimFolder(store.begin(run, key, "later", "long", root, null));
    var snapshot = ProjectSnapshot.take(git, root, List.of(), store.snapshotFolder(run, key));
    Path top = AgentWorkspace.create(snapshot, killed.origin().folder()).top();
    store.expectChanges(killed);
    Files.writeString(top.resolve("draft"), "half\n");
    lok.sh("mkfifo " + top + "/pipe").exits(0);

    assertThat(lok.run("runs", "diff", "-b", "long").says("stopped", "pipe is a pipe").out())
        .contains("+half");
    try (var _ = Journal.holdIdle(run, lok.environment().directories(), _ -> {}).orElseThrow()) {
      lok.run("runs", "prune", "--all").exits(0);
      lok.run("runs", "pick", "-b", "long", "-y").exits(2).says("still running");
      assertThat(top).exists();
    }

    assertThat(lok.run("runs", "prune").says("pipe is a pipe").out())
        .contains("Deleted 0 runs", "Removed 1 abandoned workspace");
    assertThat(killed.origin().folder()).doesNotExist();
    assertThat(store.snapshotFolder(run, key)).doesNotExist();
    lok.run("runs", "pick", "-b", "long", "-y").exits(0).says("was stopped");
    assertThat(lok.read("draft")).isEqualTo("half\n");

    lok.run("runs", "prune", "--all").exits(0);
    assertThat(store.runs()).isEmpty();
  }
}
