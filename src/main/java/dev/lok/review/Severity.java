package dev.lok.review;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/// How much a finding matters, the worst first.
public enum Severity {
  CRITICAL,
  IMPORTANT,
  MINOR,
  NITPICK;

  /// The gravest that the text names, in any emphasis: `**High**`, `P0`, `minor (not critical)`.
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

  /// SARIF and GitHub have three levels, and differ in the word for the least.
  String level(String least) {
    return this == NITPICK ? least : this == MINOR ? "warning" : "error";
  }
}
