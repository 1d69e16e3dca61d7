package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WorktreeReportTest extends ScenarioTest {
  @BeforeEach
  void commitAProject() {
    lok.file(".gitignore", "local.cfg\nbuild/\n")
        .sh("git init -q; git add .; git commit -qm one")
        .exits(0);
  }

  /// Has a model create the file, and then runs the script.
  private Ending run(String file, String script) {
    return lok.replying("m", "{\"file\": \"" + file + "\", \"old\": \"\", \"new\": \"x\"}")
        .workflow(
            """
            [[steps]]
            name = "fix"
            prompt = "go"
            apply_edits = true
            [[steps]]
            name = "after"
            depends_on = ["fix"]
            run = '%s'
            """
                .formatted(script))
        .run("run", "w.toml", "--worktree", "--json");
  }

  private static List<String> uncommitted(Ending ending) {
    return ending.json().get("uncommitted").texts();
  }

  private void addSubmodule() {
    lok.sh(
            "git clone -q . ../lib && git -c protocol.file.allow=always submodule add -q $BOX/lib lib"
                + " && git commit -qm lib")
        .exits(0);
  }

  @Test
  void ignoredFilesAreNamedEvenInAnIgnoredFolder() {
    Ending ending = run("build/a b.txt", "touch local.cfg").exits(0);
    ending.says("warning", "lacks the changes to build/a b.txt, local.cfg");
    assertThat(uncommitted(ending)).containsExactly("build/a b.txt", "local.cfg", "build/");
  }

  @Test
  void theOutputOfABuildIsNamedWithoutAWarning() {
    Ending ending = run("f", "mkdir build; touch build/o").exits(0);
    assertThat(ending.err()).contains("git merge", "git ignores build/").doesNotContain("warning");
  }

  @Test
  void anEditThatGitIsToldToOverlookIsNamed() {
    String hides = "git add f; git update-index --assume-unchanged f; echo more >>f";
    assertThat(uncommitted(run("f", hides).exits(0))).containsExactly("f");
  }

  @Test
  void aModeThatGitOverlooksIsNamed() {
    lok.sh("git config core.fileMode false").exits(0);
    assertThat(uncommitted(run("g", "chmod +x g").exits(0))).containsExactly("g");
  }

  @Test
  void anEditInASubmoduleIsNamed() {
    addSubmodule();
    assertThat(uncommitted(run("lib/f", "true").exits(0).says("warning"))).containsExactly("lib/f");
  }

  @Test
  void aScriptsFileInASubmoduleIsNamed() {
    addSubmodule();
    assertThat(uncommitted(run("f", "touch lib/g").exits(0))).containsExactly("lib");
  }

  @Test
  void aCommitThatOnlyTheWorktreesSubmoduleHasIsNamed() {
    addSubmodule();
    String script =
        "git -c protocol.file.allow=always submodule -q update --init; cd lib; touch g; git add g; git commit -qm g";
    assertThat(uncommitted(run("f", script).exits(0))).containsExactly("lib");
  }

  @Test
  void aCommitThatAHookRefusesFailsTheRun() {
    lok.file(".git/hooks/prepare-commit-msg", "#!/bin/sh\necho no ticket; exit 1\n")
        .sh("chmod +x .git/hooks/prepare-commit-msg")
        .exits(0);
    Ending ending = run("f", "true").exits(1).says("not committed", "no ticket");
    assertThat(uncommitted(ending)).containsExactly("f");
    assertThat(ending.json().get("status").string()).isNotEqualTo("ok");
  }

  @Test
  void aScriptThatLeavesTheBranchFailsTheRun() {
    run("f", "git checkout -q --detach").exits(1).says("no longer on the branch");
  }

  @Test
  void aFailedRunNamesWhatItLeft() {
    assertThat(uncommitted(run("f", "false").exits(1).says("until a run ends well")))
        .containsExactly("f");
  }

  @Test
  void anInterruptedRunNamesWhatItLeft() throws Exception {
    var running = new FutureTask<>(() -> run("f", "touch $BOX/started; sleep 100"));
    Thread thread = Thread.ofPlatform().start(running);
    lok.awaitFile("../started");
    thread.interrupt();
    running.get().says("lacks the changes to f");
  }
}
