package dev.lok.edit.parse;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads the format between `*** Begin Patch` and `*** End Patch`, which OpenAI's models write.
final class ApplyPatchParser {
  private static final Pattern SECTION =
      Pattern.compile("\\*\\*\\* (Add|Update|Delete) File: +(\\S.*)");
  private static final String MOVE = "*** Move to: ";

  /// The line numbers of a unified diff, which say nothing here.
  private static final Pattern HUNK_MARKS = Pattern.compile("^@@( -[\\d,]+ \\+[\\d,]+ @@)?|@@$");

  private final LineCursor cursor;
  private final List<Edit> edits = new ArrayList<>();

  private ApplyPatchParser(LineCursor cursor) {
    this.cursor = cursor;
  }

  static boolean startsAt(String line) {
    return line.strip().equals("*** Begin Patch");
  }

  static List<Edit> read(LineCursor cursor) {
    var parser = new ApplyPatchParser(cursor);
    cursor.next();
    while (!cursor.peek().strip().equals("*** End Patch")) {
      if (cursor.peek().isBlank() && !cursor.isAtEnd()) {
        cursor.next();
      } else {
        parser.section();
      }
    }
    cursor.next();
    return parser.edits;
  }

  private void section() {
    Matcher section = SECTION.matcher(cursor.peek());
    if (!section.matches()) {
      throw unexpected();
    }
    cursor.next();
    String path = section.group(2).strip();
    switch (section.group(1)) {
      case "Add" -> add(path);
      case "Delete" -> delete(path);
      default -> update(path);
    }
  }

  private void add(String path) {
    Hunk hunk = hunk();
    if (hunk.lines().stream().anyMatch(line -> !line.isEmpty() && !line.matches("(?s)[+\\\\].*"))) {
      throw Edit.refused("the patch adds " + path + ", so each of its lines must start with +");
    }
    var added = new Hunk(hunk.lines().stream().map(line -> line.isEmpty() ? "+" : line).toList());
    edits.addAll(added.edits(path, Edit.Position.ANYWHERE));
  }

  private void delete(String path) {
    Hunk hunk = hunk();
    if (!hunk.after().isEmpty()) {
      throw Edit.refused("the patch deletes " + path + ", so it cannot keep or add lines in it");
    }
    edits.add(
        new Edit.Delete(path, hunk.lines().isEmpty() ? null : LineCursor.text(hunk.before())));
  }

  private void update(String written) {
    int earlier = edits.size();
    String path = written;
    if (cursor.peek().startsWith(MOVE)) {
      path = cursor.next().substring(MOVE.length()).strip();
      edits.add(new Edit.Rename(written, path));
    }
    while (cursor.peek().startsWith("@@") || continuesHunk()) {
      var anchors = new ArrayList<String>();
      while (cursor.peek().startsWith("@@")) {
        anchors.add(HUNK_MARKS.matcher(cursor.next().strip()).replaceAll("").strip());
      }
      anchors.removeIf(String::isEmpty);
      Hunk hunk = hunk();
      boolean isAtEnd = cursor.peek().strip().equals("*** End of File");
      if (isAtEnd) {
        cursor.next();
      }
      if (hunk.before().isEmpty() && !hunk.after().isEmpty() && !isAtEnd) {
        throw Edit.refused(
            "a hunk for " + path + " only adds lines; quote a line beside them to say where");
      }
      if (!hunk.lines().isEmpty()) {
        edits.addAll(hunk.edits(path, new Edit.Position(anchors, isAtEnd)));
      }
    }
    if (edits.size() == earlier) {
      throw cursor.isAtEnd() ? unexpected() : Edit.refused("the patch has no hunk for " + path);
    }
  }

  private Hunk hunk() {
    var lines = new ArrayList<String>();
    while (continuesHunk()) {
      lines.add(cursor.next());
    }
    return new Hunk(lines);
  }

  private boolean continuesHunk() {
    return !cursor.isAtEnd() && Hunk.isLine(cursor.peek());
  }

  private DiagnosticException unexpected() {
    return Edit.refused(
        cursor.isAtEnd()
            ? "the patch is cut off: it has no `*** End Patch` line"
            : "a line in the patch is no `*** Add File:`, `*** Update File:`, `*** Delete File:` or"
                + " `*** End Patch`, and starts with none of @@, space, + and -: "
                + MessageText.glimpse(cursor.peek(), 60));
  }
}
