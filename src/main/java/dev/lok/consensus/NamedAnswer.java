package dev.lok.consensus;

import static java.util.stream.Collectors.joining;

import java.util.List;

/// A successful answer and the name of the backend that gave it.
public record NamedAnswer(String backend, String text) {
  /// Joins the answers into one text, each under its backend's name.
  public static String labelled(List<NamedAnswer> namedAnswers) {
    return namedAnswers.stream()
        .map(namedAnswer -> "=== " + namedAnswer.backend + " ===\n" + namedAnswer.text)
        .collect(joining("\n\n"));
  }
}
