package dev.lok.toml;

import dev.lok.diagnostic.Span;

/// Maps an offset in a string's value to its position in the file, allowing for quotes and escapes.
final class StringLiteral {
  private StringLiteral() {}

  static Span locate(Span literal, int offset, int length) {
    String source = literal.file().text();
    int at = literal.offset();
    boolean escapes = source.startsWith("\"", at);
    if (source.startsWith("\"\"\"", at) || source.startsWith("'''", at)) {
      at += source.startsWith("\n", at + 3) ? 4 : 3;
    } else {
      at++;
    }
    int start = advance(source, at, offset, escapes);
    return new Span(literal.file(), start, advance(source, start, length, escapes) - start);
  }

  private static int advance(String source, int from, int characters, boolean escapes) {
    if (!escapes) {
      return Math.min(source.length(), from + characters);
    }
    int at = pastContinuations(source, from);
    for (int left = characters; left > 0 && at + 1 < source.length(); left--) {
      if (source.startsWith("\\U", at) && !source.startsWith("\\U0000", at)) {
        left--; // One escape gave both halves of a surrogate pair.
      }
      at +=
          source.charAt(at) != '\\'
              ? 1
              : switch (source.charAt(at + 1)) {
                case 'U' -> 10;
                case 'u' -> 6;
                case 'x' -> 4;
                default -> 2;
              };
      at = pastContinuations(source, at);
    }
    return at;
  }

  /// Skips line continuations: a backslash at the end of a line removes the white space after it.
  private static int pastContinuations(String source, int from) {
    int at = from;
    while (source.startsWith("\\", at) && isSpace(source, at + 1)) {
      do {
        at++;
      } while (isSpace(source, at));
    }
    return at;
  }

  private static boolean isSpace(String source, int at) {
    return at < source.length() && Character.isWhitespace(source.charAt(at));
  }
}
