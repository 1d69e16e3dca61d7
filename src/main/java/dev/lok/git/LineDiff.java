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
  /// A run of lines that differs.
  ///
  /// @param removed how many lines of the old text it replaces
  /// @param start its first line in the new text, counted from 0
  /// @param end the line after its last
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

  /// The hunks of a unified diff, without the file header.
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

  /// For each line of `after`, the line of `before` that it is, or whose place it takes.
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

  /// Whether both change some same line of `base`, or `one` changes a place where `other` adds
  /// lines.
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

  /// Both sides' changes to `base`, unless they touch the same lines or the file is not text.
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
