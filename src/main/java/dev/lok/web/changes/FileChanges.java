package dev.lok.web.changes;

import dev.lok.files.TextFiles;
import dev.lok.git.FileDiff;
import dev.lok.git.LineDiff;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/// Compares versions of the skills in one preview. The preview stays in memory, so all its diffs
/// share one budget, and a file that does not fit is named without its lines.
final class FileChanges {
  private static final int MOST_BYTES = 8 << 20;

  /// What a row adds to its text once a view has parsed it.
  private static final int BYTES_PER_ROW = 100;

  private static final String TOO_LARGE =
      "this preview has no room for more lines; preview fewer skills, or use `lok skill diff`";

  private long room = MOST_BYTES;

  /// Returns the diff. `name` stands for the path of a subagent or workflow, which is one file.
  StoredDiff between(SkillFiles before, SkillFiles after, String name) {
    var paths = new TreeSet<>(before.files().keySet());
    paths.addAll(after.files().keySet());
    var files = new ArrayList<StoredDiff.File>();
    for (String path : paths) {
      Blob old = before.files().get(path);
      Blob now = after.files().get(path);
      if (old == null || now == null || differ(old, now)) {
        files.add(between(old, now, path.isEmpty() ? name : path));
      }
    }
    return new StoredDiff(files);
  }

  private static boolean differ(Blob old, Blob now) {
    return old.mode() != now.mode() || !Arrays.equals(old.bytes(), now.bytes());
  }

  private StoredDiff.File between(@Nullable Blob old, @Nullable Blob now, String path) {
    Blob from = old == null ? Blob.of("") : old;
    Blob to = now == null ? Blob.of("") : now;
    String hunks = "";
    String withheld = TOO_LARGE;
    if (TextFiles.isBinary(from.bytes()) || TextFiles.isBinary(to.bytes())) {
      withheld = FileDiff.BINARY;
    } else if (Math.max(from.bytes().length, to.bytes().length) <= room) {
      String text = LineDiff.hunks(from.bytes(), to.bytes());
      long size = text.length() + BYTES_PER_ROW * text.chars().filter(c -> c == '\n').count();
      if (size <= room) {
        room -= size;
        hunks = text;
        withheld = "";
      }
    }
    return new StoredDiff.File(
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
