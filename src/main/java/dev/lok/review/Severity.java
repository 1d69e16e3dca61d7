package dev.lok.review;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/// The severity of a finding, ordered from most to least severe.
public enum Severity {
  CRITICAL,
  IMPORTANT,
  MINOR,
  NITPICK;

  /// Returns the highest severity that the text names, as in `**High**`, `P0` or `minor (not
  /// critical)`.
  static Optional<Severity> read(String text) {
    List<String> words =
        List.of(
            text.toLowerCase(Locale.ROOT)
                .replaceAll("(?<!\\p{L})(not|non)[\\s_-]+(very |an? )?\\p{L}+", " ")
                .replaceAll("(?<!\\p{L})(p|s)(?:riority|ev|everity)?[\\s:_-]*(\\d)", "$1$2")
                .replaceAll("very[\\s_-]+high", "veryhigh")
                .split("[^\\p{L}\\p{N}]+"));
    return Stream.of(values())
        .filter(severity -> !Collections.disjoint(words, Synonyms.ofSeverity(severity)))
        .findFirst();
  }

  /// Maps to the three levels of SARIF and GitHub. `least` is the lowest level's name, in which
  /// they differ.
  String level(String least) {
    return this == NITPICK ? least : this == MINOR ? "warning" : "error";
  }
}
