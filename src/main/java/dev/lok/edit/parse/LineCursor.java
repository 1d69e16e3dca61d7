package dev.lok.edit.parse;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/// The lines of an answer, and how far the parsers have read them.
public final class LineCursor {
  private final List<String> lines;
  private int index;

  LineCursor(String text) {
    lines = new ArrayList<>(List.of(text.split("\n")));
  }

  /// Joins lines, each with its newline.
  public static String text(List<String> lines) {
    return lines.stream().map(line -> line + "\n").collect(joining());
  }

  /// Removes up to `most` characters of indentation, but the same amount from every line.
  static List<String> dedented(List<String> lines, int most) {
    int common =
        lines.stream()
            .filter(line -> !line.isBlank())
            .mapToInt(line -> line.length() - line.stripLeading().length())
            .reduce(most, Math::min);
    return lines.stream().map(line -> line.substring(Math.min(common, line.length()))).toList();
  }

  List<String> all() {
    return lines;
  }

  int index() {
    return index;
  }

  boolean isAtEnd() {
    return index >= lines.size();
  }

  /// The current line; empty at the end.
  String peek() {
    return peek(0);
  }

  String peek(int ahead) {
    return index + ahead < lines.size() ? lines.get(index + ahead) : "";
  }

  String next() {
    String line = peek();
    moveTo(index + 1);
    return line;
  }

  void moveTo(int line) {
    index = Math.min(line, lines.size());
  }

  /// Takes a list item's indentation off the lines from `start` up to, but not including, `end`.
  void dedent(int start, int end, int most) {
    List<String> shorter = dedented(lines.subList(start, end), most);
    for (int line = start; line < end; line++) {
      lines.set(line, shorter.get(line - start));
    }
  }
}
