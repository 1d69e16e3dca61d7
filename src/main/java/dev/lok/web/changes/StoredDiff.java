package dev.lok.web.changes;

import dev.lok.git.FileDiff;
import dev.lok.git.diff.SideBySideDiff;
import java.util.List;

/// A diff as a preview keeps it. Its text takes a fraction of the memory of its rows, so it is
/// parsed only for the view that shows it.
record StoredDiff(List<File> files) {
  static final StoredDiff NONE = new StoredDiff(List.of());

  /// The parts of a [FileDiff], with the hunks as text.
  record File(String oldPath, String newPath, String header, String hunks, String withheld) {
    private FileDiff parse() {
      return new FileDiff(
          oldPath,
          newPath,
          header,
          FileDiff.of(oldPath, newPath, hunks, withheld).hunks(),
          withheld);
    }
  }

  SideBySideDiff parse() {
    return SideBySideDiff.of(files.stream().map(File::parse).toList());
  }
}
