package dev.lok.diagnostic;

/// Text taken from a file, which can map its own offsets back to positions in that file.
public interface MappedText {
  String text();

  Span span(int offset, int length);

  /// Treats the text as a whole file with the given name.
  static MappedText of(String name, String text) {
    return new Whole(text, new SourceFile(name, text));
  }

  /// Text that is a whole file, so that its offsets need no mapping.
  record Whole(String text, SourceFile file) implements MappedText {
    @Override
    public Span span(int offset, int length) {
      return new Span(file, offset, length);
    }
  }
}
