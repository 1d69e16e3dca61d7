package dev.lok.worktree;

import static dev.lok.worktree.WorkspaceFixture.COMMIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.git.Git;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// What a new workspace holds.
class ProjectSnapshotTest {
  private static final String START = "git init -q; mkdir d; echo 1 >f; echo 1 >d/g; " + COMMIT;

  private WorkspaceFixture project;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    project = new WorkspaceFixture(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo 2 >f; echo new >untracked; echo 3 >d/g; git add d; chmod 600 f",
        "rm f; git mv d/g h",
        "git checkout -q --detach",
        "git config core.autocrlf true; rm f; git checkout -q f",
        "git update-index --split-index",
        "git sparse-checkout set --sparse-index other",
        "git checkout -qb b; echo b >f; git commit -qam b; git checkout -q main; echo m >f;"
            + " git commit -qam m; ! git merge -q b",
        "rm -rf .git; git init -q",
        "rm -rf .git; git init -q --object-format=sha256; git add -A; git commit -qm one",
        "git commit -q --allow-empty -m two; mv .git ~/old; git clone -q --depth 1 file://$HOME/old ~/new;"
            + " mv ~/new/.git .",
        "mkdir ~/out; echo secret >~/out/g; rm -r d; ln -s ~/out d",
        "rm f; mkdir f; echo 1 >f/inner"
      })
  void theFilesAndWhatGitSaysOfThemAreTheUsers(String state) throws Exception {
    project.user(START + "; " + state);
    String view = "git status -s; git log --oneline 2>&1 || true; git diff";
    String seen = project.user(view);
    String repository = project.listing(project.root.resolve(".git"));

    AgentWorkspace workspace = project.create();

    assertThat(project.listing(workspace.top())).isEqualTo(project.listing(project.root));
    assertThat(project.agent(workspace, view)).isEqualTo(seen);
    assertThat(workspace.changes().paths()).isEmpty();
    assertThat(project.listing(project.root.resolve(".git"))).isEqualTo(repository);
  }

  @Test
  void theAgentReadsOtherBranchesAndItsCommitsStayInTheWorkspace() throws Exception {
    project.user(
        START
            + "; git remote add origin ~/nowhere; git update-ref refs/remotes/origin/main HEAD;"
            + " git symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/main; git tag -am v v1");
    String repository = project.listing(project.root.resolve(".git"));
    AgentWorkspace workspace = project.create();

    assertThat(
            project.agent(
                workspace,
                "echo 2 >f; git commit -qam work; git remote; git show origin/HEAD:f v1:f; ! git push"))
        .isEqualTo("1\n1\n");
    assertThat(project.listing(project.root.resolve(".git"))).isEqualTo(repository);
    assertThat(workspace.changes().paths()).containsExactly("f");
  }

  @Test
  void aFilterOfTheUsersIsNeverRun() throws Exception {
    project.user(
        "git init -q; echo 'f filter=up' >.gitattributes; echo small >f;"
            + " git config filter.up.clean 'touch ~/ran; tr a-z A-Z'; "
            + COMMIT
            + "; rm ~/ran");
    AgentWorkspace workspace = project.create();
    project.agent(workspace, "echo more >>f");

    project.apply(workspace.changes());

    assertThat(project.scenario.read("f")).isEqualTo("small\nmore\n");
    assertThat(project.scenario.path("~/ran")).doesNotExist();
  }

  @Test
  void aSubmodulesFilesComeAlongAndCanBeChanged() throws Exception {
    project.user(
        "git init -q ~/lib; (cd ~/lib; echo 1 >code; echo junk >.gitignore; "
            + COMMIT
            + "); "
            + START
            + "; git -c protocol.file.allow=always submodule -q add ~/lib lib; "
            + COMMIT
            + "; touch lib/junk; git init -q inner; echo 1 >inner/own");
    AgentWorkspace workspace = project.create();

    assertThat(project.agent(workspace, "ls -A lib inner; echo 2 >lib/code"))
        .isEqualTo("inner:\nown\n\nlib:\n.gitignore\ncode\n");
    assertThat(workspace.changes().paths()).containsExactly("lib/code");
  }

  @Test
  void aLinkedWorktreeCanBeTheProject() throws Exception {
    project.user(START + "; git worktree add -q -b side ~/side; echo 2 >~/side/f");
    project.root = project.scenario.path("~/side");

    assertThat(project.agent(project.create(), "git branch --show-current; git status -s"))
        .isEqualTo("side\n M f\n");
  }

  @Test
  void aRootBelowTheTopGetsTheWholeRepositoryButOnlyChangesItself() throws Exception {
    project.user(START);
    project.root = project.root.resolve("d");
    AgentWorkspace workspace = project.create();
    project.agent(workspace, "echo 2 >g; echo 2 >../f");

    assertThat(workspace.top()).isEqualTo(workspace.writableRoot().resolve("d"));
    assertThat(workspace.changedPaths()).containsExactlyInAnyOrder("g", "../f");
    assertThatThrownBy(() -> project.apply(workspace.changes()))
        .hasMessageContaining("../f is outside the project");
  }

  @Test
  void aProjectThatItsRepositoryIgnoresIsCopied() throws Exception {
    project.user("git init -q; echo '*' >.gitignore; mkdir own; echo 1 >own/f");
    project.root = project.root.resolve("own");

    assertThat(project.agent(project.create(), "ls -A")).isEqualTo("f\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"git init -q", "true"})
  void ignoredFilesComeAlongOnlyWhenNamed(String init) throws Exception {
    project.user(
        init
            + "; printf '*.cfg\\nbig/\\nvendor/\\n' >.gitignore; echo a.cfg >.worktreeinclude;"
            + " mkdir big vendor; touch a.cfg b.cfg big/x vendor/y");

    assertThat(project.agent(project.create("vendor"), "ls . vendor"))
        .isEqualTo(".:\na.cfg\nvendor\n\nvendor:\ny\n");
  }

  @Test
  void noGitIsNeeded() throws Exception {
    project.user("mkdir d empty; echo 1 >d/f; mkfifo pipe");
    Environment usual = project.scenario.environment();
    var variables = new HashMap<>(usual.variables());
    variables.put("PATH", "");
    var git = new Git(new Environment(project.root, variables, usual.clock()), new ProcessRunner());

    try (var snapshot =
        ProjectSnapshot.take(git, project.root, List.of(), project.root.resolve("snapshot"))) {
      AgentWorkspace workspace = AgentWorkspace.create(snapshot, project.folder);

      assertThat(project.agent(workspace, "ls; echo 2 >d/f")).isEqualTo("d\nempty\n");
      assertThat(workspace.changes().diff()).contains("-1\n+2\n");
    }
    assertThat(project.root.resolve("snapshot")).doesNotExist();
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "macOS refuses a file name that is not UTF-8")
  void aNameThatIsNotUtf8IsAnError() {
    project.user(START + "; touch \"$(printf 'caf\\351')\"");

    try {
      assertThatThrownBy(project::create).hasMessageContaining("caf").hasMessageContaining("UTF-8");
      assertThat(project.scenario.path("~/snapshot")).doesNotExist();
    } finally {
      project.user("rm caf*");
    }
  }
}
