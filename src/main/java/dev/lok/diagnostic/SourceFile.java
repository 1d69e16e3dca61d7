package dev.lok.diagnostic;

import java.util.Arrays;

/// The decoded text of a file, with the name that messages use for it.
public final class SourceFile {
  private final String name;
  private final String text;
  private final int[] lineStarts;

  public SourceFile(String name, String text) {
    this.name = name;
    this.text = text;
    int lines = 1;
    for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      lines++;
    }
    lineStarts = new int[lines];
    for (int line = 1; line < lines; line++) {
      lineStarts[line] = text.indexOf('\n', lineStarts[line - 1]) + 1;
    }
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  int lineOf(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /// Returns the offset at which a line starts. Lines count from 1.
  public int startOf(int line) {
    return lineStarts[Math.clamp(line, 1, lineStarts.length) - 1];
  }

  String line(int line) {
    int end = line < lineStarts.length ? lineStarts[line] - 1 : text.length();
    return text.substring(startOf(line), end);
  }
}
