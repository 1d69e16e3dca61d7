package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EditPathsTest {
  private static final String BLOCK = "¶<<<<<<< SEARCH¶a¶=======¶b¶>>>>>>> REPLACE";

  @TempDir Path root;

  @ParameterizedTest
  @ValueSource(
      strings = {"old notes.md", "app/(shop)/page.tsx", "pages/[id].tsx", "$x.tsx", "d\\notes.md"})
  void aPathMayHoldAnyCharacterThatItsFileHas(String path) {
    var project = ProjectFolder.at(root).file("notes.md", "a¶").file(path, "a¶");
    project.after(path + BLOCK);
    assertThat(project.files()).containsEntry(path, "b\n").containsEntry("notes.md", "a\n");
  }

  @Test
  void aWindowsPathIsReadIfItsFolderIsThere() {
    var project = ProjectFolder.at(root).file("tools/a", "a");
    project.refuses("{'file': 'new\\\\b', 'content': 'b'}", "has a backslash");
    assertThat(project.after("{'file': 'tools\\\\b', 'content': 'b'}"))
        .isEqualTo("tools/a=a | tools/b=b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
      C:\\\\x.txt          → not a path inside
      d\\\\..\\\\..\\\\x   → not a path inside
      https://x.test/a     → not a path inside
      d/*.py               → not a path inside
      `x.py`               → not a path inside
      new/                 → not a path inside
      d                    → d is not a file
      d/f/x                → d/f is not a folder
      """)
  void refusesWhatNamesNoFile(String path, String reason) {
    ProjectFolder.at(root)
        .file("d/f", "")
        .refuses("{'file': '" + path + "', 'content': 'x'}", reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
      src/a       → src/b      → api/src/b
      api/src/a   → api/src/b  → api/src/b
      api/src/a   → b          → b
      top         → src/b      → src/b
      both        → b          → api/b
      both        → api/b      → api/b
      """)
  void allPathsStartWhereTheExistingOnesDo(String edited, String created, String expected) {
    ProjectFolder project = inSubfolder();
    project.after(edited + BLOCK + "¶¶{'file': '" + created + "', 'content': 'new'}");
    assertThat(project.files()).hasSize(5).containsEntry(expected, "new");
  }

  @Test
  void pathsFromTwoFoldersAreRefused() {
    inSubfolder().refuses("src/a" + BLOCK + "¶top" + BLOCK, "start every path at the root");
  }

  @Test
  void aWholeFileInASubfolderDoesNotReplaceItsNamesakeAtTheRoot() {
    inSubfolder().refuses("{'file': 'top', 'content': 'new'}", "or a new one in api");
  }

  @Test
  void deletingALinkKeepsItsTarget() throws IOException {
    assertThat(linked().after("{'file': 'link', 'delete': true}")).isEqualTo("real=a¶");
  }

  @Test
  void editingALinkEditsItsTarget() throws IOException {
    assertThat(linked().after("link" + BLOCK)).isEqualTo("link=b¶ | real=b¶");
    assertThat(root.resolve("link")).isSymbolicLink();
  }

  @Test
  void aLinkCanGiveWayToAFile() throws IOException {
    assertThat(linked().after("{'file': 'link', 'delete': true} {'file': 'link', 'content': 'c'}"))
        .isEqualTo("link=c | real=a¶");
  }

  @Test
  void aLinkIsNotRenamed() throws IOException {
    linked().refuses("diff --git a/link b/d/x¶rename from link¶rename to d/x", "link is a link");
  }

  @ParameterizedTest
  @ValueSource(strings = {"f" + BLOCK, "{'file': 'f', 'delete': true}"})
  void aReadOnlyFileIsNotChanged(String answer) throws IOException {
    var project = ProjectFolder.at(root).file("f", "a¶");
    Files.setPosixFilePermissions(root.resolve("f"), PosixFilePermissions.fromString("r--r--r--"));
    project.refuses(answer, "f is read-only");
  }

  private ProjectFolder inSubfolder() {
    var project = ProjectFolder.at(root).in("api");
    return project
        .file("top", "a¶")
        .file("both", "a¶")
        .file("api/both", "a¶")
        .file("api/src/a", "a¶");
  }

  private ProjectFolder linked() throws IOException {
    Files.createSymbolicLink(root.resolve("link"), Path.of("real"));
    return ProjectFolder.at(root).file("real", "a¶");
  }
}
