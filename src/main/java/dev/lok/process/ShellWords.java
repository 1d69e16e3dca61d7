package dev.lok.process;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;

/// Quotes text so that a POSIX shell reads it as one word.
public final class ShellWords {
  public static final Path SH = Path.of("/bin/sh");

  private ShellWords() {}

  public static String quote(String text) {
    return "'" + insideQuotes(text) + "'";
  }

  /// Escapes text for use between single quotes.
  public static String insideQuotes(String text) {
    return text.replace("'", "'\\''");
  }

  /// Formats a line that a shell reads back as these words, quoting only the words that need it.
  public static String line(List<String> words) {
    return words.stream()
        .map(word -> word.matches("[\\w@%+=:,./-]+") ? word : quote(word))
        .collect(joining(" "));
  }
}
