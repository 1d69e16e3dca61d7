package dev.lok.git.diff;

import dev.lok.git.FileDiff;
import dev.lok.git.FileDiff.Hunk;
import dev.lok.git.FileDiff.Row;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/// A diff as rows that have the old line on the left and the new line on the right. The macro
/// `diffFiles` of `diff.html` shows a window of them.
public final class SideBySideDiff {
  private final List<FileRows> files;

  /// One file's rows. Its heading counts as a row, so that files with no lines are paged too.
  private record FileRows(FileDiff diff, List<Block> blocks) {
    int height() {
      return 1 + blocks.stream().mapToInt(Block::height).sum();
    }
  }

  /// Lines that stayed the same, or lines that were removed and the ones that replace them.
  ///
  /// @param gap says what was skipped before the block, or is empty
  private record Block(String gap, boolean isChange, List<Row> left, List<Row> right) {
    int height() {
      return Math.max(left.size(), right.size());
    }
  }

  private SideBySideDiff(List<FileRows> files) {
    this.files = files;
  }

  /// Reads a unified diff of any number of files, as git or lok writes it.
  public static SideBySideDiff of(String unifiedDiff) {
    return of(DiffSections.read(unifiedDiff));
  }

  public static SideBySideDiff of(List<FileDiff> files) {
    return new SideBySideDiff(
        files.stream().map(file -> new FileRows(file, blocksOf(file))).toList());
  }

  /// Returns the number of rows in the whole diff.
  public int lineCount() {
    return files.stream().mapToInt(FileRows::height).sum();
  }

  /// Returns at most `mostRows` rows, from `firstRow` on. Rows are counted from 0.
  public Json.Obj toJson(int firstRow, int mostRows) {
    int endRow = (int) Math.min((long) firstRow + mostRows, lineCount());
    var shown = new ArrayList<Json>();
    int top = 0;
    for (FileRows file : files) {
      int bottom = top + file.height();
      if (bottom > firstRow && top < endRow) {
        shown.add(
            FileHeading.toJson(file.diff)
                .with("continued", top < firstRow)
                .with("blocks", window(file.blocks, firstRow - top - 1, endRow - top - 1)));
      }
      top = bottom;
    }
    return Json.object()
        .with("files", new Json.Arr(shown))
        .with("rows_after", lineCount() - endRow);
  }

  private static List<Block> blocksOf(FileDiff file) {
    var blocks = new ArrayList<Block>();
    int nextLine = 1;
    for (Hunk hunk : file.hunks()) {
      List<Row> rows = hunk.rows();
      String gap = gap(rows.getFirst().before() - nextLine, hunk.heading());
      int start = 0;
      while (start < rows.size()) {
        boolean isChange = isChange(rows.get(start));
        int end = start + 1;
        while (end < rows.size() && isChange(rows.get(end)) == isChange) {
          end++;
        }
        List<Row> run = rows.subList(start, end);
        blocks.add(
            new Block(start == 0 ? gap : "", isChange, without('+', run), without('-', run)));
        start = end;
      }
      nextLine = rows.getLast().before() + (rows.getLast().sign() == '+' ? 0 : 1);
    }
    return blocks;
  }

  private static String gap(int lines, String heading) {
    return lines <= 0
        ? ""
        : (lines == 1 ? "1 unchanged line" : lines + " unchanged lines")
            + (heading.isBlank() ? "" : " · " + LineSpans.visible(heading.strip()));
  }

  private static boolean isChange(Row row) {
    return row.sign() != ' ';
  }

  private static List<Row> without(char sign, List<Row> rows) {
    return rows.stream().filter(row -> row.sign() != sign).toList();
  }

  private static Json window(List<Block> blocks, int firstRow, int endRow) {
    var shown = new ArrayList<Json>();
    int top = 0;
    for (Block block : blocks) {
      int from = Math.max(0, firstRow - top);
      int to = Math.min(block.height(), endRow - top);
      if (from < to) {
        shown.add(toJson(block, from, to));
      }
      top += block.height();
    }
    return new Json.Arr(shown);
  }

  private static Json toJson(Block block, int from, int to) {
    var left = new ArrayList<Json>();
    var right = new ArrayList<Json>();
    for (int index = from; index < to; index++) {
      Row before = index < block.left.size() ? block.left.get(index) : null;
      Row after = index < block.right.size() ? block.right.get(index) : null;
      ChangedWords words = ChangedWords.none();
      boolean showsReturn = false;
      if (block.isChange && before != null && after != null) {
        words = ChangedWords.between(before.text(), after.text());
        // A carriage return on every line is noise, unless it is what changed.
        showsReturn = endsInReturn(before) != endsInReturn(after);
      }
      if (before != null) {
        left.add(line(before, before.before(), words.before(), showsReturn));
      }
      if (after != null) {
        right.add(line(after, after.after(), words.after(), showsReturn));
      }
    }
    return Json.object()
        .with("gap", from == 0 ? block.gap : "")
        .with("changed", block.isChange)
        .with("left", new Json.Arr(left))
        .with("right", new Json.Arr(right));
  }

  private static boolean endsInReturn(Row row) {
    return row.text().endsWith("\r");
  }

  private static Json line(Row row, int number, BitSet changed, boolean showsReturn) {
    String text = row.text();
    int length = text.length() - (endsInReturn(row) && !showsReturn ? 1 : 0);
    var spans = new ArrayList<>(LineSpans.of(text.substring(0, length), changed));
    if (row.lacksNewline()) {
      spans.add(LineSpans.note("no newline at the end"));
    }
    return Json.object().with("number", number).with("spans", new Json.Arr(spans));
  }
}
