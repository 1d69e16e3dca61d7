package dev.lok.diagnostic;

/// A stretch of a source file.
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

  /// The whole line on which the span starts.
  public String lineText() {
    return file.line(line());
  }

  public int offsetInLine() {
    return offset - file.startOf(line());
  }

  /// `file:line:column`
  public String place() {
    return file.name() + ":" + line() + ":" + column();
  }
}
