package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// The paths, diff and size by which lok shows an answer's edits and compares answers.
class ChangeDescriptionTest {
  @TempDir Path root;

  private ChangeSet changes(String answer) {
    return ChangeSet.of(ProjectFolder.text(answer), new EditRoot(root, root));
  }

  @Test
  void theSizeCountsAddedAndRemovedLinesOfAllFiles() {
    ProjectFolder.at(root).file("f", "a¶b¶");
    ChangeSet changes =
        changes("{'file': 'f', 'old': 'b', 'new': 'c'} {'file': 'g', 'content': 'x\\n'}");
    assertThat(changes.paths()).containsExactly("f", "g");
    assertThat(changes.size()).isEqualTo(3);
    assertThat(changes.diff())
        .startsWith("--- a/f\n+++ b/f\n@@")
        .containsSubsequence(" a\n-b\n+c\n--- /dev/null\n+++ b/g\n@@", "+x\n");
  }

  @Test
  void aDeletedBinaryFileIsNotPrinted() throws IOException {
    Files.write(root.resolve("f"), new byte[] {1, 0, 2, 0, 0});
    assertThat(changes("{'file': 'f', 'delete': true}").diff())
        .isEqualTo("--- a/f\n+++ /dev/null\nBinary files differ\n");
  }

  @Test
  void aDeletedLinkIsShownAsGitShowsItAndMustMatchTheAnswer() throws IOException {
    var project = ProjectFolder.at(root).file("real", "a¶");
    Files.createSymbolicLink(root.resolve("link"), Path.of("real"));
    String header = "diff --git a/link b/link¶deleted file mode 120000¶--- a/link¶+++ /dev/null¶";
    project.refuses(header + "@@ -1 +0,0 @@¶-other¶", "does not show the text");
    assertThat(changes(header + "@@ -1 +0,0 @@¶-real¶").diff())
        .startsWith(ProjectFolder.text(header))
        .contains("-real\n");
  }

  @Test
  void aPromptGetsOnlyTextFilesThatFit() throws IOException {
    ProjectFolder.at(root).file("f", "abc");
    Files.write(root.resolve("binary"), new byte[] {1, 0, 2, 0, 0});
    var editRoot = new EditRoot(root, root);
    assertThat(editRoot.read("f", 3)).contains("abc");
    assertThat(editRoot.read("f", 2)).isEmpty();
    assertThat(editRoot.read("binary", 9)).isEmpty();
  }
}
