package dev.lok.consensus;

import static java.util.stream.Collectors.joining;

import java.util.List;

/// One backend's good answer.
public record Opinion(String backend, String text) {
  /// The answers one after another, each under its backend's name.
  public static String labelled(List<Opinion> opinions) {
    return opinions.stream()
        .map(opinion -> "=== " + opinion.backend + " ===\n" + opinion.text)
        .collect(joining("\n\n"));
  }
}
