package dev.lok.skill.spec;

import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.List;
import java.util.Map;

/// The extensions that agents add to the Agent Skills specification, as listed in `dialects.toml`.
final class Dialects {
  private static final Json TABLE = TomlText.data("skill/dialects.toml");

  private Dialects() {}

  /// Returns every top-level frontmatter key that some agent reads.
  static List<String> keys() {
    return TABLE.get("keys").fields().values().stream()
        .flatMap(keys -> keys.texts().stream())
        .toList();
  }

  /// Returns the agents that read this top-level frontmatter key.
  static List<String> readersOf(String key) {
    return readers("keys", key);
  }

  /// Returns the agents that need a map or list at this key of `metadata`.
  static List<String> readersOfMetadata(String key) {
    return readers("metadata", key);
  }

  /// Returns path prefixes, each with the only environment in which it exists.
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
