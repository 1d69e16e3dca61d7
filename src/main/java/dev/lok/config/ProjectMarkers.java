package dev.lok.config;

import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.List;
import java.util.Map;

/// What the names of files such as `Cargo.toml` tell about a project. `markers.toml` is the table.
public final class ProjectMarkers {
  private static final Json TABLE = TomlText.data("config/markers.toml");

  private ProjectMarkers() {}

  /// The language that a file of this name counts for, or an empty text.
  public static String languageOf(String fileName) {
    return TABLE.get(fileName).get("language").string();
  }

  /// Whether a file of this name lists a project's dependencies.
  public static boolean isManifest(String fileName) {
    return !TABLE.get(fileName).get("manifest").isNull();
  }

  /// The names of the manifests in a group such as `python`.
  public static List<String> manifestsOf(String group) {
    return namesWith("manifest", Json.of(group));
  }

  /// The file names that call for a table of `checks.toml`.
  public static List<String> ofCheck(String check) {
    return namesWith("check", Json.of(check));
  }

  /// The file names that show a tool of `stack.toml`.
  public static List<String> ofTool(String tool) {
    return namesWith("tool", Json.of(tool));
  }

  /// Shell patterns for the files that say most about how a project is built.
  public static List<String> buildFilePatterns() {
    return namesWith("discover", new Json.Bool(true));
  }

  private static List<String> namesWith(String key, Json value) {
    return TABLE.fields().entrySet().stream()
        .filter(row -> row.getValue().get(key).equals(value))
        .map(Map.Entry::getKey)
        .toList();
  }
}
