package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.patch.FileHeader;
import org.eclipse.jgit.patch.HunkHeader;
import org.eclipse.jgit.patch.Patch;

/// The change to one file in a unified diff.
///
/// @param oldPath empty for a new file
/// @param newPath empty for one that is deleted
/// @param withheld why the diff does not show the change, or empty
public record FileDiff(
    String oldPath, String newPath, String header, List<Hunk> hunks, String withheld) {
  public static final String BINARY = "a binary file";

  /// One line of a hunk, with its numbers before and after. The sign is `+`, `-` or a space.
  public record Row(char sign, String text, int before, int after) {}

  /// Rows that follow each other.
  ///
  /// @param heading what git shows after the numbers, mostly the enclosing function
  public record Hunk(String heading, List<Row> rows) {
    public String text() {
      var text =
          new StringBuilder(
              "@@ -"
                  + range(rows.getFirst().before, '+')
                  + " +"
                  + range(rows.getFirst().after, '-')
                  + " @@"
                  + heading
                  + "\n");
      rows.forEach(row -> text.append(row.sign).append(row.text).append('\n'));
      return text.toString();
    }

    private String range(int first, char absent) {
      long count = rows.stream().filter(row -> row.sign != absent).count();
      return (count == 0 ? first - 1 : first) + "," + count;
    }
  }

  /// Every file's diff that the text holds. Other text may stand around them.
  public static List<FileDiff> findAll(String text) {
    var patch = new Patch();
    byte[] bytes = (text + "\n").getBytes(UTF_8);
    try {
      patch.parse(bytes, 0, bytes.length);
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      throw Diagnostic.error("cannot read the diff")
          .help("check that it is a unified diff")
          .failure();
    }
    return patch.getFiles().stream()
        .filter(file -> file.getOldPath() != null && file.getNewPath() != null)
        .map(FileDiff::of)
        .toList();
  }

  public String path() {
    return newPath.isEmpty() ? oldPath : newPath;
  }

  private static FileDiff of(FileHeader file) {
    List<? extends HunkHeader> hunks = file.getHunks();
    String header =
        text(
            file,
            file.getStartOffset(),
            hunks.isEmpty() ? file.getEndOffset() : hunks.getFirst().getStartOffset());
    return new FileDiff(
        file.getChangeType() == DiffEntry.ChangeType.ADD ? "" : file.getOldPath(),
        file.getChangeType() == DiffEntry.ChangeType.DELETE ? "" : file.getNewPath(),
        header.stripTrailing() + "\n",
        hunks.stream().map(hunk -> of(file, hunk)).filter(hunk -> !hunk.rows.isEmpty()).toList(),
        file.getPatchType() == FileHeader.PatchType.UNIFIED && !header.contains("\nBinary files ")
            ? ""
            : BINARY);
  }

  private static Hunk of(FileHeader file, HunkHeader hunk) {
    String[] lines = text(file, hunk.getStartOffset(), hunk.getEndOffset()).split("\n", -1);
    int before =
        hunk.getOldImage().getStartLine() + (hunk.getOldImage().getLineCount() == 0 ? 1 : 0);
    int after = hunk.getNewStartLine() + (hunk.getNewLineCount() == 0 ? 1 : 0);
    int beforeEnd = before + hunk.getOldImage().getLineCount();
    int afterEnd = after + hunk.getNewLineCount();
    var rows = new ArrayList<Row>();
    for (int i = 1; i < lines.length && (before < beforeEnd || after < afterEnd); i++) {
      String line = lines[i].isEmpty() ? " " : lines[i];
      char sign = line.charAt(0);
      if (sign != '\\') {
        rows.add(new Row(sign, line.substring(1), before, after));
        before += sign == '+' ? 0 : 1;
        after += sign == '-' ? 0 : 1;
      }
    }
    return new Hunk(lines[0].replaceFirst("^@@[^@]*@*", ""), rows);
  }

  private static String text(FileHeader file, int from, int to) {
    return new String(file.getBuffer(), from, to - from, UTF_8);
  }
}
