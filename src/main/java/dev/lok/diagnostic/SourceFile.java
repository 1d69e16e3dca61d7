package dev.lok.diagnostic;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// The decoded text of a file, with the name that messages use for it.
public final class SourceFile {
  private final String name;
  private final String text;

  /// Found at first use, because most files never have a message.
  private volatile int @Nullable [] lineStarts;

  public SourceFile(String name, String text) {
    this.name = name;
    this.text = text;
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  int lineOf(int offset) {
    int found = Arrays.binarySearch(lineStarts(), offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /// Returns the offset at which a line starts. Lines count from 1.
  public int startOf(int line) {
    int[] starts = lineStarts();
    return starts[Math.clamp(line, 1, starts.length) - 1];
  }

  String line(int line) {
    int[] starts = lineStarts();
    int end = line < starts.length ? starts[line] - 1 : text.length();
    return text.substring(startOf(line), end);
  }

  private int[] lineStarts() {
    int[] starts = lineStarts;
    if (starts == null) {
      int lines = 1;
      for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
        lines++;
      }
      starts = new int[lines];
      for (int line = 1; line < lines; line++) {
        starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
      }
      lineStarts = starts;
    }
    return starts;
  }
}
