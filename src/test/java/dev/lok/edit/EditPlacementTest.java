package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Where an edit lands, and when two edits are the same one.
class EditPlacementTest {
  @TempDir Path root;

  private static String block(String old, String text) {
    return "f¶<<<<<<< SEARCH¶" + old + "¶=======¶" + text + "¶>>>>>>> REPLACE¶";
  }

  @Test
  void aSearchBlockMatchesOnlyFromTheStartOfALine() {
    assertThat(ProjectFolder.at(root).file("f", "max = 1¶x = 1¶").after(block("x = 1", "x = 2")))
        .isEqualTo("f=max = 1¶x = 2¶");
  }

  @Test
  void anExactMatchWinsOverOneThatDiffersInTrailingSpace() {
    assertThat(ProjectFolder.at(root).file("f", "x = 1 ¶x = 1¶").after(block("x = 1", "x = 2")))
        .isEqualTo("f=x = 1 ¶x = 2¶");
  }

  @Test
  void anIndentedSearchBlockLosesOnlyTheIndentOfItsMarkers() {
    String indented = "  " + block("  a", "  b").replace("¶", "¶  ");
    assertThat(ProjectFolder.at(root).file("f", "top¶  a¶").after(indented))
        .isEqualTo("f=top¶  b¶");
  }

  @Test
  void theSameLineCanBeInsertedAtTwoNeighbouringPlaces() {
    assertThat(
            ProjectFolder.at(root)
                .file("f", "a¶b¶c¶")
                .after(block("a", "a¶log()") + block("b", "b¶log()")))
        .isEqualTo("f=a¶log()¶b¶log()¶c¶");
  }

  @Test
  void twoDifferentEditsOfOneFileAreBothMade() {
    assertThat(ProjectFolder.at(root).file("f", "a¶b¶").after(block("a", "x") + block("b", "y")))
        .isEqualTo("f=x¶y¶");
  }

  @Test
  void aCopyKeepsItsSource() {
    assertThat(
            ProjectFolder.at(root)
                .file("f", "a¶")
                .after("diff --git a/f b/g¶copy from f¶copy to g¶"))
        .isEqualTo("f=a¶ | g=a¶");
  }

  @Test
  void aListAfterAHunkWhoseCountsAreMetIsProse() {
    assertThat(
            ProjectFolder.at(root)
                .file("f", "a¶")
                .after("--- a/f¶+++ b/f¶@@ -1 +1 @@¶-a¶+b¶¶- I renamed it.¶"))
        .isEqualTo("f=b¶");
  }

  @Test
  void aWholeFileBesideOtherEditsIsRefusedUnlessItOnlyQuotesTheFile() {
    var project = ProjectFolder.at(root).file("f", "a¶").file("g.txt", "same¶");
    project.refuses(block("a", "b") + "¶g.txt¶```¶other¶```¶", "unclear");
    assertThat(project.after(block("a", "b") + "¶g.txt¶```¶same¶```¶"))
        .isEqualTo("f=b¶ | g.txt=same¶");
  }
}
