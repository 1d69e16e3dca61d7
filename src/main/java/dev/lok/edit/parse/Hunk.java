package dev.lok.edit.parse;

import java.util.ArrayList;
import java.util.List;

/// The lines of one hunk, each with its leading space, `+`, `-` or `\`.
public record Hunk(List<String> lines) {
  /// Empty lines at the end are dropped: they separate the hunk from what follows it.
  public Hunk {
    int end = lines.size();
    while (end > 0 && lines.get(end - 1).isEmpty()) {
      end--;
    }
    lines = List.copyOf(lines.subList(0, end));
  }

  /// Models leave out the space of an empty context line, so an empty line belongs to a hunk too.
  public static boolean isLine(String line) {
    return line.isEmpty() || " +-\\".indexOf(line.charAt(0)) >= 0;
  }

  public static boolean isChange(String line) {
    return line.startsWith("+") || line.startsWith("-");
  }

  public List<String> before() {
    return without('+');
  }

  public List<String> after() {
    return without('-');
  }

  List<Edit> edits(String path, Edit.Position position) {
    String old = LineCursor.text(before());
    String text = LineCursor.text(after());
    var edits = new ArrayList<Edit>();
    edits.add(
        position.equals(Edit.Position.ANYWHERE)
            ? Edit.of(path, old, text, Edit.Form.DIFF)
            : new Edit.Replace(path, old, text, Edit.Form.DIFF, position));
    // "\ No newline at end of file" is about the line above it, and the last such note counts.
    for (int line = lines.size() - 1; line > 0; line--) {
      if (lines.get(line).startsWith("\\")) {
        edits.add(new Edit.FinalNewline(path, lines.get(line - 1).startsWith("-")));
        break;
      }
    }
    return edits;
  }

  private List<String> without(char sign) {
    return lines.stream()
        .filter(line -> line.isEmpty() || (line.charAt(0) != sign && line.charAt(0) != '\\'))
        .map(line -> line.isEmpty() ? line : line.substring(1))
        .toList();
  }
}
