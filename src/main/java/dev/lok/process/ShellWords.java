package dev.lok.process;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;

/// Writes text so that a POSIX shell reads it as one word.
public final class ShellWords {
  public static final Path SH = Path.of("/bin/sh");

  private ShellWords() {}

  public static String quote(String text) {
    return "'" + insideQuotes(text) + "'";
  }

  /// The text as it must be written between single quotes.
  public static String insideQuotes(String text) {
    return text.replace("'", "'\\''");
  }

  /// A command line for people to read, with quotes only where they are needed.
  public static String line(List<String> words) {
    return words.stream()
        .map(word -> word.matches("[\\w@%+=:,./*-]+") ? word : quote(word))
        .collect(joining(" "));
  }
}
