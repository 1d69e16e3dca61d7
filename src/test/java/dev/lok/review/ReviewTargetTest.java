package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/// How `lok review` decides what to review.
class ReviewTargetTest extends ScenarioTest {
  @BeforeEach
  void backend() {
    lok.replying("m", "{\"findings\": []}");
  }

  private void onBranch() {
    lok.sh(
            """
            git init -qb main && echo 'old = 1' >old.py && git add -A && git commit -qm one &&
            git checkout -qb change && echo 'on_branch = 1' >a.py && git add -A && git commit -qm two""")
        .exits(0);
  }

  private Json target(String... words) {
    String[] line = ("review --json " + String.join(" ", words)).strip().split(" ");
    return lok.run(line).exits(0).json().get("target");
  }

  private String sent() {
    return lok.prompts("m").getLast();
  }

  @Test
  void aCleanBranchIsComparedWithTheDefaultOne() {
    onBranch();
    lok.run("review").exits(0).says("Reviewing change against main (1 commit)");
    assertThat(sent()).contains("on_branch").doesNotContain("old = 1");
    lok.sh("git checkout -q --detach").exits(0);
    assertThat(target().get("name").string()).isEqualTo("main...HEAD");
  }

  @Test
  void untrackedFilesAreNewFilesAndTheIndexStays() {
    onBranch();
    lok.file("deep/er/b.py", "brand_new = 1\n").file("old.py", "edited = 1\n");
    lok.file(".git/info/exclude", "*.log\n").file("x.log", "noise\n").file(".env", "KEY=hush\n");
    lok.sh("git init -q inner; git status --short >../before").exits(0);
    Json result = lok.run("review", "--json", "-C", "deep").exits(0).json();
    assertThat(result.get("target").get("kind").string()).isEqualTo("uncommitted");
    assertThat(result.get("unreviewed").display()).contains(".env", "inner/");
    assertThat(sent()).contains("brand_new", "edited").doesNotContain("on_branch", "noise", "hush");
    lok.sh("git status --short | cmp - ../before").exits(0);

    lok.run("diff", "--unstaged").exits(0);
    assertThat(sent()).contains("edited").doesNotContain("brand_new");
  }

  @Test
  void anEarlierReviewFileDoesNotChangeTheTarget() {
    onBranch();
    lok.run("review", "-o", "review.md").exits(0);
    assertThat(target("-o review.md").get("kind").string()).isEqualTo("range");
  }

  @Test
  void aRepositoryNeedsNoCommit() {
    lok.sh("git init -q").exits(0);
    assertThat(target().get("kind").string()).isEqualTo("none");
    lok.file("a.py", "first = 1\n").run("review").exits(0);
    assertThat(sent()).contains("first = 1");
  }

  @Test
  void theDefaultBranchHasOnlyItsUnpushedCommits() {
    onBranch();
    lok.sh("git checkout -q main").exits(0);
    lok.run("review").exits(0).says("All is committed", "HEAD^!").shows("nothing to review");
    lok.sh("git clone -q --bare . ../o.git && git remote add origin ../o.git && git fetch -q")
        .exits(0);
    lok.run("review").exits(0).says("main has no commit that origin/main lacks");
    assertThat(lok.prompts("m")).isEmpty();
    lok.sh("git merge -q change").exits(0);
    assertThat(target().get("name").string()).isEqualTo("origin/main...HEAD");
  }

  @Test
  void aStaleCopyOfTheDefaultBranchIsPassedOver() {
    onBranch();
    lok.sh(
            """
            git remote add origin ../o.git && git update-ref refs/remotes/origin/main main &&
            git branch -f main HEAD && git commit -q --allow-empty -m three""")
        .exits(0);
    assertThat(target().get("name").string()).isEqualTo("main...HEAD");
  }

  @Test
  void aMissingBaseIsAnErrorAndNoEmptyReview() {
    onBranch();
    lok.sh("git checkout -q main && git clone -q --depth 1 -b change \"file://$PWD\" ../thin")
        .exits(0);
    lok.run("review", "-C", "../thin").exits(2).says("no default branch", "shallow");
    lok.sh("git -C ../thin fetch -q --depth 1 origin main:main").exits(0);
    lok.run("review", "-C", "../thin").exits(2).says("no commit in common", "--unshallow");
    lok.sh("git branch -m main odd").exits(0);
    lok.run("review").exits(2).says("no default branch", "name a range");
  }

  @Test
  void withoutGitAPathIsNeeded() {
    lok.file("a.py", "plain = 1\n").run("review").exits(2).says("`lok review .`");
    assertThat(target(".").get("kind").string()).isEqualTo("path");
    assertThat(sent()).contains("plain = 1");
  }

  @Test
  void aWordWithTwoMeaningsIsRefused() {
    onBranch();
    lok.file("7/x.py", "x = 1\n").file("main/y.py", "y = 1\n");
    lok.run("review", "7").exits(2).says("'#7' for the pull request", "./7 for the path");
    lok.run("review", "main").exits(2).says("main...HEAD for a range", "./main for the path");
    lok.run("review", "change").exits(2).says("main...change", "change...HEAD");
    assertThat(lok.prompts("m")).isEmpty();
    assertThat(target("./7").get("kind").string()).isEqualTo("path");
    assertThat(target("main...HEAD").get("kind").string()).isEqualTo("range");
    assertThat(target("HEAD~1").get("description").string()).contains("on disk");
  }

  @Test
  void aTypoGetsASuggestion() {
    onBranch();
    lok.run("review", "mian...HEAD").exits(2).says("is not a pull request", "`main...HEAD`");
    lok.run("review", "main..chnage").exits(2).says("`main..change`");
    lok.run("review", "odl.py").exits(2).says("`old.py`");
    lok.run("review", "").exits(2).says("the target is empty");
    lok.run("review", "https://example.com/x").exits(2).says("does not name a pull request");
  }

  @Test
  void inlineFindsTheBranchsPullRequest() {
    onBranch();
    lok.tool("gh", "echo '[]'");
    lok.run("review", "--inline").exits(2).says("no open pull request for the branch change");
    lok.run("review", "--inline", "main...HEAD").exits(2).says("--inline posts on a pull request");
    lok.tool("gh", "echo '[{\"url\": \"https://github.com/o/r/pull/7\"}]'");
    assertThat(target("--inline --full --dry-run").get("name").string()).endsWith("/pull/7");
    lok.run("review", "--full").exits(2).says("without --inline");
    lok.sh("git checkout -q --detach").exits(0);
    lok.run("review", "--inline").exits(2).says("HEAD is on no branch");
  }

  @Test
  void anOlderCopyOfTheWorkflowIsNamedAsTheCause() {
    onBranch();
    lok.file(
        "~/.config/lok/workflows/diff.toml",
        "args.range.default = ''\n[[steps]]\nname = 's'\nshell = 'true'\n");
    lok.file("b.py", "b = 1\n").run("review").exits(2).says("`untracked`", "eject it again");
  }

  @Test
  void aWorkflowNamedReviewStaysTheUsers() {
    onBranch();
    lok.file(".lok/workflows/review.toml", "[[steps]]\nname = 's'\nshell = 'echo mine'\n");
    lok.run("run", "-q", "review").prints("mine");
    assertThat(lok.run("review", "--json").exits(0).json().get("workflow").string())
        .isEqualTo("diff");
  }
}
