package dev.lok.diagnostic;

/// Text taken from a file, which can say where each of its parts stood there.
public interface MappedText {
  String text();

  Span span(int offset, int length);

  /// Text that is a whole file of its own.
  static MappedText of(String name, String text) {
    return new Whole(text, new SourceFile(name, text));
  }

  /// See [#of].
  record Whole(String text, SourceFile file) implements MappedText {
    @Override
    public Span span(int offset, int length) {
      return new Span(file, offset, length);
    }
  }
}
