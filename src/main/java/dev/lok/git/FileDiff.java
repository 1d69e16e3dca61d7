package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.patch.FileHeader;
import org.eclipse.jgit.patch.HunkHeader;
import org.eclipse.jgit.patch.Patch;
import org.eclipse.jgit.util.QuotedString;
import org.eclipse.jgit.util.RawParseUtils;

/// The change to one file in a unified diff.
///
/// @param oldPath the old path, or empty for a new file
/// @param newPath the new path, or empty for a deleted file
/// @param withheld the reason why the diff does not show the change, or empty
public record FileDiff(
    String oldPath, String newPath, String header, List<Hunk> hunks, String withheld) {
  public static final String BINARY = "a binary file";

  private static final Pattern SECTION_START = Pattern.compile("(?dm)^(?=diff --git )");

  /// One line of a hunk, with its old and new line numbers. The sign is `+`, `-` or a space.
  ///
  /// @param lacksNewline whether the line ends its file without a line break
  public record Row(char sign, String text, int before, int after, boolean lacksNewline) {
    public Row(char sign, String text, int before, int after) {
      this(sign, text, before, after, false);
    }
  }

  /// A block of consecutive rows.
  ///
  /// @param heading the text that git shows after the line numbers, usually the enclosing function
  public record Hunk(String heading, List<Row> rows) {
    public String text() {
      String before = range(rows.getFirst().before, '+');
      String after = range(rows.getFirst().after, '-');
      String start = "@@ -" + before + " +" + after + " @@" + heading + "\n";
      int size = start.length() + rows.stream().mapToInt(row -> row.text.length() + 2).sum();
      var text = new StringBuilder(size).append(start);
      rows.forEach(row -> text.append(row.sign).append(row.text).append('\n'));
      return text.toString();
    }

    private String range(int first, char absent) {
      long count = rows.stream().filter(row -> row.sign != absent).count();
      return (count == 0 ? first - 1 : first) + "," + count;
    }
  }

  /// Finds all file diffs in a text, ignoring any other text around them.
  public static List<FileDiff> findAll(String text) {
    return findAll((text + "\n").getBytes(UTF_8));
  }

  private static List<FileDiff> findAll(byte[] bytes) {
    var patch = new Patch();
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

  /// Like [#findAll], for text that is only a diff. A section that cannot be parsed is reported as
  /// [#missing] instead of being dropped.
  public static List<FileDiff> readAll(String diff) {
    List<String> sections = sections(diff);
    var files = new ArrayList<FileDiff>();
    for (String section : sections.isEmpty() && !diff.isBlank() ? List.of(diff) : sections) {
      List<FileDiff> found = findAll(section);
      String firstLine = MessageText.glimpse(section.strip().lines().findFirst().orElse(""), 200);
      files.addAll(
          found.isEmpty() ? List.of(missing(firstLine, "lok cannot read its diff")) : found);
    }
    return files;
  }

  /// Builds a diff from a source that supplies the paths and the hunks separately.
  public static FileDiff of(String oldPath, String newPath, String hunks, String withheld) {
    String from = oldPath.isEmpty() ? newPath : oldPath;
    String to = newPath.isEmpty() ? oldPath : newPath;
    String header =
        ("diff --git " + quoted("a/" + from) + " " + quoted("b/" + to) + "\n")
            + (from.equals(to)
                ? ""
                : "rename from " + quoted(from) + "\nrename to " + quoted(to) + "\n")
            + ("--- " + (oldPath.isEmpty() ? "/dev/null" : quoted("a/" + from)) + "\n")
            + ("+++ " + (newPath.isEmpty() ? "/dev/null" : quoted("b/" + to)) + "\n");
    return new FileDiff(oldPath, newPath, header, hunksIn(hunks), withheld);
  }

  /// Computes the diff from one text to another.
  public static FileDiff between(String oldPath, String newPath, String before, String after) {
    return of(oldPath, newPath, LineDiff.hunks(before.getBytes(UTF_8), after.getBytes(UTF_8)), "");
  }

  /// Creates a placeholder for a change that should be in the diff but is not available.
  public static FileDiff missing(String name, String reason) {
    return new FileDiff(name, name, "", List.of(), reason);
  }

  /// Splits git's output into one section per file. Hunk lines start with a sign, so they cannot be
  /// mistaken for a file header.
  static List<String> sections(String diff) {
    return Stream.of(SECTION_START.split(diff, -1))
        .filter(section -> section.startsWith("diff --git "))
        .toList();
  }

  static FileDiff ofSection(String oldPath, String newPath, String section) {
    int hunks = section.indexOf("\n@@ ") + 1;
    String header = hunks == 0 ? section : section.substring(0, hunks);
    return new FileDiff(
        oldPath,
        newPath,
        header,
        hunksIn(section.substring(header.length())),
        header.contains("\nBinary files ") ? BINARY : "");
  }

  /// Whether the diff shows the change, and decoding it as UTF-8 lost no bytes.
  public boolean isLegible() {
    return withheld.isEmpty()
        && rows().noneMatch(row -> row.text.indexOf('\0') >= 0 || row.text.indexOf('\uFFFD') >= 0);
  }

  public Stream<Row> rows() {
    return hunks.stream().flatMap(hunk -> hunk.rows.stream());
  }

  public String path() {
    return newPath.isEmpty() ? oldPath : newPath;
  }

  private static List<Hunk> hunksIn(String text) {
    return findAll(("--- a/x\n+++ b/x\n" + text + "\n").getBytes(UTF_8)).stream()
        .flatMap(file -> file.hunks.stream())
        .toList();
  }

  private static String quoted(String path) {
    return QuotedString.GIT_PATH_MINIMAL.quote(path);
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
    // A hunk can be a whole large file, so its lines are read from the buffer without copying it.
    byte[] bytes = file.getBuffer();
    int at = RawParseUtils.nextLF(bytes, hunk.getStartOffset());
    String heading = text(file, hunk.getStartOffset(), at - 1).replaceFirst("^@@[^@]*@*", "");
    int before =
        hunk.getOldImage().getStartLine() + (hunk.getOldImage().getLineCount() == 0 ? 1 : 0);
    int after = hunk.getNewStartLine() + (hunk.getNewLineCount() == 0 ? 1 : 0);
    int beforeEnd = before + hunk.getOldImage().getLineCount();
    int afterEnd = after + hunk.getNewLineCount();
    var rows = new ArrayList<Row>();
    while (at <= hunk.getEndOffset() && (before < beforeEnd || after < afterEnd)) {
      int end = at < hunk.getEndOffset() ? RawParseUtils.nextLF(bytes, at) - 1 : at;
      String line = end == at ? " " : text(file, at, end);
      at = end + 1;
      char sign = line.charAt(0);
      if (sign != '\\') {
        boolean lacksNewline = at < bytes.length && bytes[at] == '\\';
        rows.add(new Row(sign, line.substring(1), before, after, lacksNewline));
        before += sign == '+' ? 0 : 1;
        after += sign == '-' ? 0 : 1;
      }
    }
    return new Hunk(heading, rows);
  }

  private static String text(FileHeader file, int from, int to) {
    return new String(file.getBuffer(), from, to - from, UTF_8);
  }
}
