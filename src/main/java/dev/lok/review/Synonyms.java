package dev.lok.review;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.List;
import java.util.Locale;

/// The alternative words that models use for the parts of an answer, from `review/vocabulary.toml`.
final class Synonyms {
  private static final Json TABLE = TomlText.data("review/vocabulary.toml");

  private Synonyms() {}

  /// Normalises a JSON key to the table's spelling.
  static String normalized(String key) {
    return key.toLowerCase(Locale.ROOT).replaceAll("[\\s_*-]", "");
  }

  static boolean isList(String key) {
    return TABLE.get("lists").texts().contains(normalized(key));
  }

  static boolean isLocation(String key) {
    return TABLE.get("locations").texts().contains(normalized(key));
  }

  /// Returns the names for one field of a finding, most likely first.
  static List<String> ofField(String field) {
    return TABLE.get("fields").get(field).texts();
  }

  static List<String> ofSeverity(Severity severity) {
    return TABLE.get("severities").get(MessageText.keyword(severity)).texts();
  }
}
