package dev.lok.edit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.process.Environment;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// An agent's work that renames `docs/notes` in case alone. These tests matter where the temporary
/// folder ignores case, as on macOS: both names then lead to one file.
class CaseRenameTest {
  private static final String OLD = "docs/notes";

  private Environment environment;
  private ProjectFolder project;

  @BeforeEach
  void aProject(@TempDir Path home) {
    Path root = home.resolve("project");
    environment = new Environment(root, Map.of("HOME", home.toString()), Clock.systemUTC());
    project = ProjectFolder.at(root).file(OLD, "one");
  }

  private Checkpoint rename(String name, String text) {
    Path root = project.root();
    var absent = new FileState.Absent();
    ChangeSet work =
        ChangeSet.of(
                List.of(
                    new FileChange(Path.of(OLD), FileState.read(root.resolve(OLD)), absent),
                    new FileChange(
                        Path.of(name), absent, new FileState.Regular(text.getBytes(UTF_8), ""))))
            .mergedInto(new EditRoot(root, root));
    Checkpoint checkpoint = Checkpoint.before(work, root, "run", "key", environment);
    work.writeTo(root);
    assertThat(project.files()).containsEntry(name, text).doesNotContainKey(OLD);
    return checkpoint;
  }

  @ParameterizedTest
  @CsvSource({"docs/NOTES, one", "docs/NOTES, two", "Docs/notes, one", "Docs/notes, two"})
  void itIsAppliedAndUndone(String name, String text) {
    rename(name, text).accept();
    Undo.of(Checkpoint.of("run", environment.directories()), environment.directories());
    assertThat(project.files()).containsEntry(OLD, "one").doesNotContainKey(name);
  }

  @ParameterizedTest
  @CsvSource({"docs/NOTES, one", "docs/NOTES, two", "Docs/notes, one", "Docs/notes, two"})
  void itIsRolledBack(String name, String text) {
    rename(name, text).rollBack(environment, _ -> {});
    assertThat(project.files()).containsEntry(OLD, "one").doesNotContainKey(name);
  }
}
