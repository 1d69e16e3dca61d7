package dev.lok.files;

import java.util.List;
import java.util.stream.Stream;

/// Handles a long text in chunks, so that no step makes a second copy of the whole of it.
public final class TextChunks {
  /// The most characters in a chunk.
  public static final int SIZE = 1 << 16;

  private static final int LARGE = 16 << 20;

  private TextChunks() {}

  /// The chunks in order. None ends inside a character, so each can be encoded by itself.
  public static Iterable<String> of(String text) {
    if (text.length() <= SIZE) {
      return List.of(text);
    }
    return () ->
        Stream.iterate(0, start -> start < text.length(), start -> end(text, start))
            .map(start -> text.substring(start, end(text, start)))
            .iterator();
  }

  /// The parts as one text. A `StringBuilder` would take up to three times its size on the way.
  public static String join(List<String> parts) {
    List<String> filled = parts.stream().filter(part -> !part.isEmpty()).toList();
    if (filled.size() == 1) {
      return filled.getFirst();
    }
    makeRoomFor(filled.stream().mapToLong(String::length).sum());
    return String.join("", filled);
  }

  /// As `String.replace`.
  public static String replace(String text, String target, String replacement) {
    if (text.length() >= LARGE && text.contains(target)) {
      makeRoomFor(text.length());
    }
    return text.replace(target, replacement);
  }

  /// Frees dead copies before a large text is made. The JVM would grow the heap and keep them.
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
