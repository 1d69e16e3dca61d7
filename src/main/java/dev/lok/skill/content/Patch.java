package dev.lok.skill.content;

import dev.lok.files.TextFiles;
import dev.lok.git.LineDiff;
import dev.lok.json.Json;
import java.util.List;

/// The differences between two versions of a skill or workflow.
public record Patch(List<Change> changes, String text) {
  public static final Patch NONE = new Patch(List.of(), "");

  /// Computes a unified diff in which each path starts with `name`.
  public static Patch between(SkillFiles before, SkillFiles after, String name) {
    List<Change> changes = after.manifest().changesSince(before.manifest());
    var text = new StringBuilder();
    for (Change change : changes) {
      String path = change.path().isEmpty() ? name : name + "/" + change.path();
      byte[] old = before.files().getOrDefault(change.path(), Blob.of("")).bytes();
      byte[] now = after.files().getOrDefault(change.path(), Blob.of("")).bytes();
      text.append(change.kind() == Change.Kind.ADDED ? "--- /dev/null" : "--- a/" + path)
          .append('\n')
          .append(change.kind() == Change.Kind.MISSING ? "+++ /dev/null" : "+++ b/" + path)
          .append('\n')
          .append(
              TextFiles.isBinary(old) || TextFiles.isBinary(now)
                  ? "Binary files differ\n"
                  : LineDiff.hunks(old, now));
    }
    return new Patch(changes, text.toString());
  }

  public Json toJson() {
    return Json.object().with("changes", Json.array(changes, Change::toJson)).with("diff", text);
  }
}
