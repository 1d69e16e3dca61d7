package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;
import org.eclipse.jgit.merge.MergeAlgorithm;
import org.eclipse.jgit.merge.MergeFormatter;
import org.eclipse.jgit.merge.MergeResult;

/// Compares and merges files line by line, as git does.
public final class LineDiff {
  /// A range of changed lines.
  ///
  /// @param removed the number of old lines that it replaces
  /// @param start the first line in the new text, counted from 0
  /// @param end the line after the last
  public record Region(int removed, int start, int end) {}

  private LineDiff() {}

  public static List<Region> regions(String before, String after) {
    return new HistogramDiff()
            .diff(
                RawTextComparator.DEFAULT,
                new RawText(before.getBytes(UTF_8)),
                new RawText(after.getBytes(UTF_8)))
            .stream()
            .map(edit -> new Region(edit.getLengthA(), edit.getBeginB(), edit.getEndB()))
            .toList();
  }

  /// Returns the hunks of a unified diff, without the file header.
  public static String hunks(byte[] before, byte[] after) {
    var text = new ByteArrayOutputStream();
    var a = new RawText(before);
    var b = new RawText(after);
    try (var formatter = new DiffFormatter(text)) {
      formatter.format(new HistogramDiff().diff(RawTextComparator.DEFAULT, a, b), a, b);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString(UTF_8);
  }

  /// Maps each line of `after` to the line of `before` that it equals or replaces.
  public static int[] origins(String before, String after) {
    var b = new RawText(after.getBytes(UTF_8));
    int[] origins = new int[b.size()];
    int line = 0;
    int shift = 0;
    for (Edit edit :
        new HistogramDiff()
            .diff(RawTextComparator.DEFAULT, new RawText(before.getBytes(UTF_8)), b)) {
      for (; line < edit.getEndB(); line++) {
        origins[line] =
            line < edit.getBeginB()
                ? line + shift
                : Math.max(0, Math.min(line + shift, edit.getEndA() - 1));
      }
      shift = edit.getEndA() - edit.getEndB();
    }
    for (; line < origins.length; line++) {
      origins[line] = line + shift;
    }
    return origins;
  }

  /// Whether both versions change the same line of `base`, or `one` changes a place where `other`
  /// inserts lines.
  public static boolean overlap(byte[] base, byte[] one, byte[] other) {
    var diff = new HistogramDiff();
    var text = new RawText(base);
    List<Edit> others = diff.diff(RawTextComparator.DEFAULT, text, new RawText(other));
    return diff.diff(RawTextComparator.DEFAULT, text, new RawText(one)).stream()
        .anyMatch(mine -> others.stream().anyMatch(theirs -> overlap(mine, theirs)));
  }

  private static boolean overlap(Edit one, Edit other) {
    int shared =
        Math.min(one.getEndA(), other.getEndA()) - Math.max(one.getBeginA(), other.getBeginA());
    return other.getLengthA() == 0 ? shared >= 0 : shared > 0;
  }

  /// Merges both sides' changes to `base`. Returns empty if they conflict or the file is binary.
  public static Optional<byte[]> merge(byte[] base, byte[] ours, byte[] theirs) {
    if (Stream.of(base, ours, theirs)
        .anyMatch(bytes -> RawText.isBinary(bytes, bytes.length, true))) {
      return Optional.empty();
    }
    MergeResult<RawText> result =
        new MergeAlgorithm()
            .merge(
                RawTextComparator.DEFAULT,
                new RawText(base),
                new RawText(ours),
                new RawText(theirs));
    if (result.containsConflicts()) {
      return Optional.empty();
    }
    var merged = new ByteArrayOutputStream();
    try {
      new MergeFormatter().formatMerge(merged, result, List.of("base", "ours", "theirs"), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Optional.of(merged.toByteArray());
  }
}
