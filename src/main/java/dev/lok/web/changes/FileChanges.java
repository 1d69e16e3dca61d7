package dev.lok.web.changes;

import dev.lok.files.TextFiles;
import dev.lok.git.FileDiff;
import dev.lok.git.diff.SideBySideDiff;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/// Compares versions of the skills in one preview. The preview stays in memory, so all its diffs
/// share one budget, and a file that does not fit is named without its lines.
final class FileChanges {
  private static final int MOST_BYTES = 8 << 20;
  private static final int BYTES_PER_ROW = 100;
  private static final String TOO_LARGE =
      "this preview has no room for more lines; preview fewer skills, or use `lok skill diff`";

  private long room = MOST_BYTES;

  /// Returns the diff. `name` stands for the path of a subagent or workflow, which is one file.
  SideBySideDiff between(SkillFiles before, SkillFiles after, String name) {
    var paths = new TreeSet<>(before.files().keySet());
    paths.addAll(after.files().keySet());
    var files = new ArrayList<FileDiff>();
    for (String path : paths) {
      Blob old = before.files().get(path);
      Blob now = after.files().get(path);
      if (old == null || now == null || differ(old, now)) {
        files.add(between(old, now, path.isEmpty() ? name : path));
      }
    }
    return SideBySideDiff.of(files);
  }

  private static boolean differ(Blob old, Blob now) {
    return old.mode() != now.mode() || !Arrays.equals(old.bytes(), now.bytes());
  }

  private FileDiff between(@Nullable Blob old, @Nullable Blob now, String path) {
    Blob from = old == null ? Blob.of("") : old;
    Blob to = now == null ? Blob.of("") : now;
    List<FileDiff.Hunk> hunks = List.of();
    String withheld = TOO_LARGE;
    if (TextFiles.isBinary(from.bytes()) || TextFiles.isBinary(to.bytes())) {
      withheld = FileDiff.BINARY;
    } else if (Math.max(from.bytes().length, to.bytes().length) <= room) {
      FileDiff diff = FileDiff.between(path, path, from.text(), to.text());
      long size = diff.rows().mapToLong(row -> BYTES_PER_ROW + row.text().length()).sum();
      if (size <= room) {
        room -= size;
        hunks = diff.hunks();
        withheld = "";
      }
    }
    return new FileDiff(
        old == null ? "" : path, now == null ? "" : path, header(old, now), hunks, withheld);
  }

  /// Returns the lines in which git states a file's mode.
  private static String header(@Nullable Blob old, @Nullable Blob now) {
    if (now == null || (old != null && old.mode() == now.mode())) {
      return "";
    }
    return old == null
        ? "new file mode " + mode(now)
        : "old mode " + mode(old) + "\nnew mode " + mode(now);
  }

  private static String mode(Blob file) {
    return switch (file.mode()) {
      case FILE -> "100644";
      case EXECUTABLE -> "100755";
      case LINK -> "120000";
    };
  }
}
