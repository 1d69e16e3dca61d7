package dev.lok.consensus;

import static java.util.stream.Collectors.joining;

import java.util.List;

/// One backend's good answer.
public record NamedAnswer(String backend, String text) {
  /// The answers one after another, each under its backend's name.
  public static String labelled(List<NamedAnswer> namedAnswers) {
    return namedAnswers.stream()
        .map(namedAnswer -> "=== " + namedAnswer.backend + " ===\n" + namedAnswer.text)
        .collect(joining("\n\n"));
  }
}
