package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// lok reviews what git means, in the states that checkouts are in.
class CheckoutsTest extends GateScenario {
  @Test
  void theIndexThatAHookIsGivenCountsUnlessItIsAnotherRepositorys() {
    sh(
        "cp .git/index .git/next-index.lock; git reset -q; git init -q ../other; cp .git/next-index.lock ../other/.git/index");
    gate("diff").exits(0);
    lok.env("GIT_INDEX_FILE", ".git/next-index.lock");
    gate("diff").exits(3);
    lok.env("GIT_INDEX_FILE", lok.path("../other/.git/index").toString());
    gate("diff").exits(0);
  }

  @Test
  void aMergeIsComparedWithItsFirstParent() {
    sh(
        """
        git switch -qc side; echo HIDDEN >x.log; git add -A; git commit -qm bug
        git switch -q main; echo 'on main' >other; echo '*.log' >.gitignore
        git add -A; git commit -qm other; git merge -q --no-edit side""");
    assertThat(unreviewed(gate("diff", "HEAD^!").exits(3))).containsExactly("x.log true");
    assertThat(sent()).doesNotContain("on main", "HIDDEN");
  }

  @Test
  void aRootCommitIsAllNewWhateverIsOnDisk() {
    sh("git commit -q --amend -m root; echo 'not committed' >a.py");
    gate("diff", "HEAD^!").exits(3);
    assertThat(sent()).contains("+def f(xs):").doesNotContain("not committed");
    gate("diff", "nowhere^!").exits(2).says("no such commit");
  }

  @Test
  void aShallowCloneThatLacksTheParentIsRefused() {
    sh("git commit -qm bug; git clone -q --depth=1 \"file://$PWD\" ../shallow");
    gate("diff", "HEAD^!", "-C", "../shallow").exits(2).says("shallow clone", "--deepen=1");
    sh("git -C ../shallow fetch -q --deepen=1");
    gate("diff", "HEAD^!", "-C", "../shallow").exits(3);
  }

  @Test
  void aConflictLeavesTheReviewIncomplete() {
    sh(
        """
        git switch -qc side; git commit -qm bug; git switch -q main; echo ours >a.py
        git commit -qam ours; git merge -q side || true; echo 'fine()' >b.py; git add b.py""");
    gate("diff").exits(1).says("a.py: it has a merge conflict");
    assertThat(sent()).contains("+fine()");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git config diff.ignoreSubmodules all",
        "git config submodule.lib.ignore all",
        "git config -f .gitmodules submodule.lib.ignore all",
        "git config diff.submodule log"
      })
  void aSubmoduleIsShownWhateverTheSettings(String setting) {
    sh(
        """
        git init -q ../lib; git -C ../lib commit -q --allow-empty -m one
        git -c protocol.file.allow=always submodule -q add "$BOX/lib" lib; git commit -qm lib
        git -C lib commit -q --allow-empty -m two; git add lib
        """
            + setting);
    assertThat(unreviewed(gate("diff").exits(0))).containsExactly("lib false");
    assertThat(sent())
        .contains("+Subproject commit " + lok.sh("git -C lib rev-parse HEAD").out().strip());
  }

  @Test
  void aFileThatBecomesALinkDoesNotShiftTheOthers() {
    sh("echo was >0; git add 0; git commit -qm zero 0; rm 0; ln -s elsewhere 0; git add 0");
    gate("diff").exits(3);
    assertThat(sent()).contains("-was", "+elsewhere");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "macOS refuses a file name that is not UTF-8")
  void aFileWhoseNameIsNotUtf8IsReviewed() {
    sh("git commit -qm bug; printf 'odd name\\0\\n' >\"$(printf 'caf\\351.py')\"; git add -A");
    sh("rm caf*"); // JUnit could not delete it.
    gate("diff").exits(0);
    assertThat(sent()).contains("+odd name␀");
  }

  @Test
  void pathsLimitEachKindOfDiffAndStartInTheCurrentFolder() {
    lok.file("src/b.py", "inside\n").file("my docs/c.md", "prose\n");
    sh("git add -A; echo new >untracked; echo new >src/untracked");
    gate("diff", "--", "src", "my docs").exits(0);
    assertThat(sent()).contains("+inside", "+prose");
    assertThat(unreviewed(gate("diff", "--unstaged", "--", "src").exits(0)))
        .containsExactly("src/untracked false");
    gate("diff", "--", "*.py").exits(3);
    sh("git commit -qm all; git branch src HEAD~1");
    gate("diff", "HEAD~1..HEAD", "-C", "src", "--", ".").exits(0);
    gate("diff", "HEAD~1..HEAD", "-C", "src", "--", "../a.py").exits(3);
    gate("diff", "src", "--").exits(3);
    gate("diff", "--", "src").exits(0);
  }

  @Test
  void aRangeMayStillFollowTheTwoDashes() {
    sh("git commit -qm bug");
    gate("diff", "--", "HEAD~1..HEAD").exits(3);
  }

  @Test
  void wordsThatWouldReviewNothingAreRefused() {
    gate("diff", "--", "scr").exits(2).says("no file matches `scr`");
    lok.run("diff", "--", "a.py", "--fail-on", "minor").exits(2).says("put flags before --");
    gate("diff", "HEAD", "a.py").exits(2).says("put -- before paths");
    gate("diff", "HEAD", "--", "a\nb").exits(2).says("line break");
    gate("diff", "--", "../outside").exits(2).says("outside");
    lok.workflow("name = 'w'\n[[steps]]\nname = 'g'\ntype = 'gather'\nfrom = 'files'\npaths = 'a'")
        .run("run", "w.toml")
        .exits(2)
        .says("`paths` limits only");
    assertThat(sent()).isEmpty();
  }
}
