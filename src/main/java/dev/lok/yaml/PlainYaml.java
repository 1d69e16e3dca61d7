package dev.lok.yaml;

import dev.lok.json.Json;
import java.util.LinkedHashMap;
import java.util.Optional;

/// Reads the YAML that most frontmatter is: lines of `key: some words`, with no other syntax.
///
/// The full parser takes longer over such lines than lok takes to read and hash the skill.
final class PlainYaml {
  /// Longer texts and keys go to the full parser, which has limits for them.
  private static final int LONGEST_TEXT = 8192;

  private static final int LONGEST_KEY = 64;

  private PlainYaml() {}

  /// Returns empty if the text is anything else, whether or not that is valid.
  static Optional<Json> parse(String text) {
    if (text.length() > LONGEST_TEXT || !text.endsWith("\n")) {
      return Optional.empty();
    }
    var fields = new LinkedHashMap<String, Json>();
    for (int start = 0; start < text.length(); ) {
      int end = text.indexOf('\n', start);
      int colon = text.indexOf(": ", start, end);
      if (colon < 0 || colon - start > LONGEST_KEY) {
        return Optional.empty();
      }
      String key = text.substring(start, colon);
      String value = text.substring(colon + 2, end);
      if (!isPlain(key) || !isPlain(value) || fields.put(key, Json.of(value)) != null) {
        return Optional.empty();
      }
      start = end + 1;
    }
    return Optional.of(new Json.Obj(fields));
  }

  private static boolean isPlain(String words) {
    if (words.isEmpty() || !Character.isLetterOrDigit(words.charAt(0)) || words.endsWith(" ")) {
      return false;
    }
    for (int i = 0; i < words.length(); i++) {
      char c = words.charAt(i);
      if (c < ' ' || c > '~' || c == ':' || c == '#') {
        return false;
      }
    }
    return true;
  }
}
