package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Taking back edits that were accepted, when the user may have gone on working.
class UndoTest {
  private static final String FIRST_LINE = "{'file': 'f', 'old': 'one', 'new': 'ONE'}";

  private Environment environment;
  private ProjectFolder project;

  @BeforeEach
  void aProject(@TempDir Path home) throws IOException {
    Path root = home.toRealPath().resolve("project");
    environment = new Environment(root, Map.of("HOME", home.toString()), Clock.systemUTC());
    project = ProjectFolder.at(root).file("f", "one¶two¶three¶four¶");
  }

  private void apply(String answer) {
    Path root = project.root();
    ChangeSet edits = ChangeSet.of(ProjectFolder.text(answer), new EditRoot(root, root));
    Checkpoint checkpoint = Checkpoint.before(edits, root, "run", "key", environment);
    edits.writeTo(root);
    checkpoint.accept();
  }

  private List<String> undo() {
    return Undo.of(Checkpoint.of("run", environment.directories()), environment.directories());
  }

  private String mode() throws IOException {
    return PosixFilePermissions.toString(
        Files.getPosixFilePermissions(project.root().resolve("f")));
  }

  private void chmod(String mode) throws IOException {
    Files.setPosixFilePermissions(
        project.root().resolve("f"), PosixFilePermissions.fromString(mode));
  }

  @Test
  void newFilesGoWithTheFoldersThatWereMadeForThem() {
    apply("{'file': 'a/b/new', 'content': 'x'}");
    assertThat(undo()).containsExactly("a/b/new");
    assertThat(project.root().resolve("a")).doesNotExist();
  }

  @Test
  void aLaterChangeElsewhereInTheFileIsKept() {
    apply(FIRST_LINE);
    project.file("f", "ONE¶two¶three¶mine¶");
    undo();
    assertThat(project.files()).containsEntry("f", "one\ntwo\nthree\nmine\n");
  }

  @Test
  void aLaterChangeToTheSameLineStopsTheWholeUndo() {
    apply(FIRST_LINE + "{'file': 'new', 'content': 'x'}");
    Map<String, String> before = project.file("f", "mine¶two¶three¶four¶").files();
    assertThatThrownBy(this::undo).hasMessageContaining("conflict");
    assertThat(project.files()).isEqualTo(before);
  }

  @Test
  void aModeThatTheUserSetLaterIsKept() throws IOException {
    apply(FIRST_LINE);
    chmod("rwx------");
    undo();
    assertThat(mode()).isEqualTo("rwx------");
  }

  @Test
  void aModeThatTheEditSetKeepsThePrivacyOfTheFileAndIsTakenBack() throws IOException {
    chmod("rw-------");
    apply("diff --git a/f b/f¶old mode 100644¶new mode 100755¶");
    assertThat(mode()).isEqualTo("rwx------");
    undo();
    assertThat(mode()).isEqualTo("rw-------");
  }
}
