package dev.lok.files;

import java.util.List;
import java.util.stream.Stream;

/// Processes a long text in chunks, to avoid making a second copy of all of it.
public final class TextChunks {
  /// The maximum number of characters in a chunk.
  public static final int SIZE = 1 << 16;

  private static final int LARGE = 16 << 20;

  private TextChunks() {}

  /// Splits the text into chunks. No chunk ends inside a surrogate pair, so each can be encoded
  /// separately.
  public static Iterable<String> of(String text) {
    if (text.length() <= SIZE) {
      return List.of(text);
    }
    return () ->
        Stream.iterate(0, start -> start < text.length(), start -> end(text, start))
            .map(start -> text.substring(start, end(text, start)))
            .iterator();
  }

  /// Joins the parts. A `StringBuilder` is avoided because it would need up to three times the
  /// final size.
  public static String join(List<String> parts) {
    long length = lengthOf(parts);
    for (String part : parts) {
      if (part.length() == length) {
        return part;
      }
    }
    makeRoomFor(length);
    return String.join("", parts);
  }

  public static long lengthOf(List<String> parts) {
    long length = 0;
    for (String part : parts) {
      length += part.length();
    }
    return length;
  }

  /// Like `String.replace`, but frees memory first if the text is large.
  public static String replace(String text, String target, String replacement) {
    if (text.length() >= LARGE && text.contains(target)) {
      makeRoomFor(text.length());
    }
    return text.replace(target, replacement);
  }

  /// Collects garbage before a large text is built. Otherwise the JVM would grow the heap and keep
  /// the dead copies.
  public static void makeRoomFor(long characters) {
    if (characters >= LARGE) {
      System.gc();
    }
  }

  private static int end(String text, int start) {
    int end = start + SIZE;
    return end >= text.length()
        ? text.length()
        : Character.isHighSurrogate(text.charAt(end - 1)) ? end - 1 : end;
  }
}
