package dev.lok.skill.spec;

import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.List;
import java.util.Map;

/// What agents add to the spec, as `dialects.toml` lists it.
final class Dialects {
  private static final Json TABLE = TomlText.data("skill/dialects.toml");

  private Dialects() {}

  /// Every key at the top of the frontmatter that someone obeys.
  static List<String> keys() {
    return TABLE.get("keys").fields().values().stream()
        .flatMap(keys -> keys.texts().stream())
        .toList();
  }

  /// Who obeys this key at the top of the frontmatter.
  static List<String> readersOf(String key) {
    return readers("keys", key);
  }

  /// Who needs a map or a list at this key of `metadata`.
  static List<String> readersOfMetadata(String key) {
    return readers("metadata", key);
  }

  /// Starts of paths, each with the only place where it leads anywhere.
  static Map<String, Json> paths() {
    return TABLE.get("paths").fields();
  }

  private static List<String> readers(String section, String key) {
    return TABLE.get(section).fields().entrySet().stream()
        .filter(reader -> reader.getValue().texts().contains(key))
        .map(Map.Entry::getKey)
        .toList();
  }
}
