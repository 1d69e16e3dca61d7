package dev.lok.worktree;

import static dev.lok.worktree.WorkspaceFixture.COMMIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.ChangeSet;
import dev.lok.files.PathPatterns;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// How an agent's work is found, put back and applied.
class AgentWorkspaceTest {
  private WorkspaceFixture project;
  private AgentWorkspace workspace;

  @BeforeEach
  void setUp(@TempDir Path folder) throws Exception {
    project = new WorkspaceFixture(folder);
    project.user(
        "git init -q; mkdir -p tests d/e ~/out; seq 20 >f; echo 1 >d/a; echo 2 >d/e/a; echo t >tests/t;"
            + " echo key >private; chmod 600 private; printf '*.log\\nlocal\\n' >.gitignore;"
            + " echo outside >~/out/t; ln -s ~/out link; "
            + COMMIT
            + "; echo 1 >local");
    workspace = project.create("local");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git mv f d/moved; git commit -qm moved",
        "printf '\\0\\1\\377' >bin; chmod +x bin; printf 'a\\r\\n' >crlf; : >empty",
        "chmod +x f; chmod 600 d/a; mv private renamed",
        "rm -r d",
        "rm f; mkdir -p f/deep; echo 1 >f/deep/inner",
        "rm -r d; echo 1 >d",
        "rm link; mkdir link; echo mine >link/t",
        "rm -r tests; ln -s ~/out tests",
        "rm f; ln -s ~/out/t f; ln -sfn nowhere link",
        "cp -p d/a ~/stamp; echo 9 >d/a; touch -r ~/stamp d/a",
        "mv d/e e; mv d e/e; mv e d",
        "touch -- '-x' 'a b' '*' '~' 'back\\slash' \"$(printf 'line\\nbreak')\" ' lead' é",
        "rm -rf .git; echo more >>f",
        "echo 3 >d/a; chmod 555 d",
      })
  void applyingGivesTheAgentsFilesAndUndoingGivesTheUsers(String work) {
    String before = project.listing(project.root);
    project.agent(workspace, work);

    project.apply(workspace.changes());

    assertThat(project.listing(project.root))
        .isEqualTo(project.listing(workspace.top()))
        .isNotEqualTo(before);
    project.undo();
    assertThat(project.listing(project.root)).isEqualTo(before);
    workspace.remove();
    assertThat(project.folder).doesNotExist();
    assertThat(project.listing(project.scenario.path("~/out"))).hasLineCount(1);
    assertThat(project.scenario.read("~/out/t")).isEqualTo("outside\n");
  }

  @Test
  void theSizeOfAChangeIsCounted() {
    project.agent(workspace, "seq 2 22 >f; echo new >g; touch d/a a.log");
    ChangeSet changes = workspace.changes();

    assertThat(workspace.changedPaths()).containsExactly("f", "g");
    assertThat(changes.existingPaths()).containsExactly("f");
    assertThat(List.of(changes.added(), changes.removed())).containsExactly(3L, 1L);
  }

  @Test
  void aLinkWhoseTargetEndsInASlashIsNoChange() throws Exception {
    project.user("ln -s d/ slashed");
    AgentWorkspace other = project.create();
    project.agent(other, "mv slashed moved; mv moved slashed");

    assertThat(other.changedPaths()).isEmpty();
  }

  @Test
  void theAgentsGitSettingsHaveNoEffect() {
    project.agent(
        workspace,
        "git config core.fsmonitor 'touch ~/ran'; git config filter.x.clean 'touch ~/ran';"
            + " echo '* filter=x' >.git/info/attributes; echo g >>.git/info/exclude; echo 1 >g");

    assertThat(workspace.changes().paths()).containsExactly("g");
    assertThat(project.scenario.path("~/ran")).doesNotExist();
  }

  @Test
  void aPrivateFileStaysPrivateWhenAToolReplacesIt() {
    project.agent(workspace, "echo other >new; mv new private");

    project.apply(workspace.changes());

    assertThat(project.user("ls -l private; cat private"))
        .startsWith("-rw-------")
        .endsWith("other\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "mkfifo d/pipe | d/pipe is a pipe",
        "rm f; mkfifo f | f is a pipe",
        "mkdir d/.GIT; touch d/.GIT/config | .GIT has a name that git keeps",
        "dd if=/dev/null of=huge bs=1048576 seek=65 | huge takes the changed files past 64 MiB"
      })
  void aPathThatCannotBeTakenIsNamedAndTheRestCanBeSaved(String work, String error) {
    project.agent(workspace, work + "; echo 1 >g");

    assertThatThrownBy(workspace::changes).hasMessageContaining(error);
    assertThat(workspace.changes(_ -> {}).paths()).containsExactly("g");
    workspace.remove();
    assertThat(project.folder).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "mkdir .GIT; touch .GIT/config | .GIT has a name that git keeps",
        "touch \"$(printf 'caf\\351')\" | has a name that is not UTF-8"
      })
  @EnabledOnOs(value = OS.LINUX, disabledReason = "macOS ignores case, and wants names in UTF-8")
  void soIsANameThatOnlyLinuxAllows(String work, String error) {
    aPathThatCannotBeTakenIsNamedAndTheRestCanBeSaved(work, error);
  }

  @Test
  void whatIsLeftOutByRuleIsWarnedOf() {
    project.agent(workspace, "git init -q inner; echo 1 >inner/g; echo 2 >local");
    var warnings = new ArrayList<Diagnostic>();

    assertThat(workspace.changes(warnings::add).paths()).containsExactly("inner/g");
    assertThat(warnings)
        .noneMatch(Diagnostic::isError)
        .extracting(warning -> warning.message().replaceAll(".*: ", ""))
        .containsExactly("local", "inner/.git");
  }

  @Test
  void aWorkspaceThatBecameALinkIsNotFollowed() {
    project.agent(workspace, "top=$PWD; cd ..; rm -rf \"$top\"; ln -s ~/out \"$top\"");

    assertThatThrownBy(workspace::changes).hasMessageContaining("no longer a folder");
    assertThatThrownBy(() -> workspace.apply(ChangeSet.EMPTY)).hasMessageContaining("no longer");
    assertThat(workspace.changedPaths()).isEmpty();
    workspace.remove();
    assertThat(project.scenario.path("~/out/t")).exists();
  }

  @Test
  void whatSetupDidIsNotTheAgentsWorkEvenAfterAKill() {
    project.agent(workspace, "echo 21 >>f; rm d/a; mkdir gen; echo 1 >gen/code; echo 1 >setup.log");
    workspace.markBaseline();
    assertThat(workspace.changes().paths()).isEmpty();
    project.agent(workspace, "(echo 0; cat f) >g; mv g f; : >.gitignore");

    ChangeSet changes = AgentWorkspace.find(project.folder).orElseThrow().changes();
    project.apply(changes);

    assertThat(changes.paths()).containsExactly(".gitignore", "f");
    assertThat(project.scenario.read("f")).isEqualTo(project.user("seq 0 20"));
    workspace.remove();
    assertThat(AgentWorkspace.find(project.folder)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo cheat >tests/t",
        "chmod +x tests/t",
        "rm -r tests",
        "rm -r tests; ln -s ~/out tests",
        "rm tests/t; ln -s ~/out/t tests/t",
        "rm tests/t; mkdir tests/t; touch tests/t/inner",
        "rm tests/t; mkfifo tests/t",
        "touch tests/extra; chmod 0 tests",
        "echo extra >>.gitignore; touch tests/extra",
        "mkdir tests/sub; echo '*' >tests/sub/.gitignore; touch tests/sub/extra"
      })
  void protectedFilesArePutBack(String work) {
    String before = project.listing(workspace.top().resolve("tests"));
    project.agent(workspace, work + "; echo 21 >>f");

    assertThat(workspace.restore(PathPatterns.of(List.of("tests/**"))::matches))
        .isNotEmpty()
        .allMatch(path -> path.startsWith("tests/"));

    assertThat(project.listing(workspace.top().resolve("tests"))).isEqualTo(before);
    assertThat(workspace.changes().paths()).contains("f").noneMatch(path -> path.contains("tests"));
    assertThat(project.scenario.read("~/out/t")).isEqualTo("outside\n");
  }

  @Test
  void foldersThatSwapFilesOfTheSameSizeAndTimeAreSeen() throws Exception {
    project.user("mkdir x y; echo 1 >x/f; echo 2 >y/f; touch -r x/f y/f");
    AgentWorkspace other = project.create();
    // A later baseline makes the files older than it, whatever the clock's tick.
    project.agent(other, "sleep 0.1");
    other.markBaseline();
    project.agent(other, "mv x z; mv y x; mv z y");

    assertThat(other.changedPaths()).containsExactly("x/f", "y/f");
  }

  @Test
  void theChangesToSomePathsCanBeReadAlone() {
    project.agent(workspace, "echo 21 >>f; touch built d/built; rm d/a");
    assertThat(workspace.changesTo(List.of("f"), _ -> {}).paths()).containsExactly("f");
    assertThat(workspace.changesTo(List.of("d/a", "d/none"), _ -> {}).paths())
        .containsExactly("d/a");
  }

  @Test
  void theUsersChangesMeanwhileAreKept() {
    project.agent(workspace, "seq 0 20 >f; chmod +x d/a; echo same >g; rm tests/t");
    project.user("echo 21 >>f; chmod 600 f d/a; echo mine >d/a; echo same >g; rm tests/t");

    project.apply(workspace.changes());

    assertThat(project.scenario.read("f")).isEqualTo(project.user("seq 0 21"));
    assertThat(project.user("ls -l d/a f | cut -c1-10; cat d/a"))
        .isEqualTo("-rwx------\n-rw-------\nmine\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "echo agent >d/a | echo user >d/a | meanwhile to d/a",
        "rm d/a | echo user >d/a | meanwhile to d/a",
        "echo agent >d/a | rm d/a | meanwhile to d/a",
        "echo agent >g | echo user >g | meanwhile to g",
        "echo agent >g | mkfifo g | meanwhile to g",
        "mkdir g; touch g/h | touch g | meanwhile to g/h",
        "rm -r d; touch d | touch d/e/mine | meanwhile to d",
        "echo agent >tests/t | rm -r tests; ln -s ~/out tests | tests/t is behind the link tests"
      })
  void aConflictChangesNothing(String agents, String users, String error) {
    project.agent(workspace, agents + "; echo 21 >>f");
    project.user(users);
    String before = project.listing(project.root);

    assertThatThrownBy(() -> project.apply(workspace.changes())).hasMessageContaining(error);
    assertThat(project.listing(project.root)).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({
    "../x, outside the project",
    "/x, outside the project",
    "d/../../x, outside the project",
    ".git/config, belongs to git",
    "d/.Git/x, belongs to git"
  })
  void savedChangesCannotLeaveTheProject(String path, String error) {
    Json file = Json.object().with("path", path).with("after", Json.object().with("link", "f"));
    ChangeSet changes =
        ChangeSet.fromJson(
            Json.object()
                .with("version", 1)
                .with("files", Json.array(List.of(file), each -> each)));

    assertThatThrownBy(() -> workspace.apply(changes)).hasMessageContaining(error);
  }

  @Test
  void changesFromANewerLokAreRefused() {
    assertThatThrownBy(() -> ChangeSet.fromJson(Json.object().with("version", 2)))
        .hasMessageContaining("newer lok");
  }
}
