package dev.lok.review;

import dev.lok.git.FileDiff;
import java.util.List;
import java.util.stream.IntStream;

/// One line of a file, or of a diff.
record SourceLine(int number, String text, boolean deleted) {
  static List<SourceLine> allIn(String text) {
    String[] lines = text.split("\n", -1);
    return IntStream.range(0, lines.length)
        .mapToObj(i -> new SourceLine(i + 1, lines[i], false))
        .toList();
  }

  /// Returns a diff's rows with their new line numbers, or with the old ones if the file is
  /// deleted.
  static List<SourceLine> allIn(FileDiff diff) {
    boolean isGone = diff.newPath().isEmpty();
    return diff.hunks().stream()
        .flatMap(hunk -> hunk.rows().stream())
        .map(
            row ->
                new SourceLine(isGone ? row.before() : row.after(), row.text(), row.sign() == '-'))
        .toList();
  }
}
