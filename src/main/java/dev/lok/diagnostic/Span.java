package dev.lok.diagnostic;

/// A range of characters in a source file.
public record Span(SourceFile file, int offset, int length) {
  public Span {
    offset = Math.clamp(offset, 0, file.text().length());
  }

  public int line() {
    return file.lineOf(offset);
  }

  public int column() {
    return file.text().codePointCount(file.startOf(line()), offset) + 1;
  }

  /// Returns the whole line on which the span starts.
  public String lineText() {
    return file.line(line());
  }

  public int offsetInLine() {
    return offset - file.startOf(line());
  }

  /// Returns the position as `file:line:column`.
  public String place() {
    return file.name() + ":" + line() + ":" + column();
  }
}
