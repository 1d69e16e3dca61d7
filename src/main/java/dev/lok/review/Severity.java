package dev.lok.review;

import java.util.Locale;

/// How much a finding matters, the worst first.
public enum Severity {
  CRITICAL,
  IMPORTANT,
  MINOR,
  NITPICK;

  /// Models stray from the four words. One that lok does not know must not pass for harmless.
  static Severity read(String word) {
    return switch (word.strip().toLowerCase(Locale.ROOT)) {
      case "critical", "blocker", "fatal", "severe" -> CRITICAL;
      case "minor", "low", "medium", "moderate", "warning" -> MINOR;
      case "nitpick", "nit", "info", "note", "style", "suggestion", "trivial" -> NITPICK;
      default -> IMPORTANT;
    };
  }

  /// SARIF and GitHub have three levels, and differ in the word for the least.
  String level(String least) {
    return this == NITPICK ? least : this == MINOR ? "warning" : "error";
  }
}
