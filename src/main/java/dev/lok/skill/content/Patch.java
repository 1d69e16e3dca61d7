package dev.lok.skill.content;

import dev.lok.files.TextFiles;
import dev.lok.git.FileDiff;
import dev.lok.git.LineDiff;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.List;

/// The differences between two versions of a skill or workflow.
public record Patch(List<Change> changes, List<Section> sections) {
  public static final Patch NONE = new Patch(List.of(), List.of());

  private static final String BINARY = "Binary files differ\n";

  /// The change to one file. A path is empty on the side that lacks the file.
  public record Section(String oldPath, String newPath, String hunks) {
    private String text() {
      return (oldPath.isEmpty() ? "--- /dev/null" : "--- a/" + oldPath)
          + (newPath.isEmpty() ? "\n+++ /dev/null" : "\n+++ b/" + newPath)
          + "\n"
          + hunks;
    }

    private FileDiff toFileDiff() {
      return hunks.equals(BINARY)
          ? FileDiff.of(oldPath, newPath, "", FileDiff.BINARY)
          : FileDiff.of(oldPath, newPath, hunks, "");
    }
  }

  /// Compares the versions. Each path starts with `name`.
  public static Patch between(SkillFiles before, SkillFiles after, String name) {
    List<Change> changes = after.manifest().changesSince(before.manifest());
    var sections = new ArrayList<Section>();
    for (Change change : changes) {
      String path = change.path().isEmpty() ? name : name + "/" + change.path();
      byte[] old = before.files().getOrDefault(change.path(), Blob.of("")).bytes();
      byte[] now = after.files().getOrDefault(change.path(), Blob.of("")).bytes();
      sections.add(
          new Section(
              change.kind() == Change.Kind.ADDED ? "" : path,
              change.kind() == Change.Kind.MISSING ? "" : path,
              TextFiles.isBinary(old) || TextFiles.isBinary(now)
                  ? BINARY
                  : LineDiff.hunks(old, now)));
    }
    return new Patch(changes, sections);
  }

  /// Returns the unified diff.
  public String text() {
    return String.join("", sections.stream().map(Section::text).toList());
  }

  public List<FileDiff> files() {
    return sections.stream().map(Section::toFileDiff).toList();
  }

  public Json toJson() {
    return Json.object().with("changes", Json.array(changes, Change::toJson)).with("diff", text());
  }
}
