package dev.lok.config;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.GeneratedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Test;

/// Generates the reference of config keys from the JSON Schema, which [ConfigSchemaTest] holds
/// against the parser. In the schema, `default` is a value, and `x-default` describes a default
/// that depends on other settings.
class ConfigKeysReferenceTest {
  private static final String SCHEMA = "docs/schemas/config.json";

  private static final String INTRODUCTION =
      """
      <!-- Generated from docs/schemas/config.json by ConfigKeysReferenceTest. Do not edit. -->

      # Config keys

      This page lists every key of a lok config file, such as `~/.config/lok/lok.toml` or a project's `lok.toml`. lok works without a config. `lok config` shows the settings that apply, and where each comes from.

      ```toml
      [defaults]
      backends = ["claude", "codex"]
      timeout = "10m"

      [backends.claude]
      model = "sonnet"
      ```

      - `NAME` stands for a name that you choose.
      - A duration is text such as `"500ms"`, `"90s"`, `"5m"` or `"2h"`. It can also be a number, whose unit the key's row gives.
      - A list with one item can be written without its brackets.
      - A key that lok does not know is a warning.
      - A default that is "the preset's" is listed under [Presets](presets.md).
      - An editor can check a config against [the JSON Schema](../schemas/config.json).
      """;

  @Test
  void theSchemaListsEveryPresetAsAKind() throws IOException {
    GeneratedFile.assertIsCurrent(SCHEMA, schemaText());
  }

  @Test
  void thePageIsCurrent() throws IOException {
    var page = new StringBuilder(INTRODUCTION);
    JsonText.parse(schemaText())
        .orElseThrow()
        .get("properties")
        .fields()
        .forEach((name, table) -> appendSection(page, name, table));
    GeneratedFile.assertIsCurrent("docs/reference/config-keys.md", page.toString());
  }

  /// The schema, with the names in `presets.toml` as the values of a backend's `kind`.
  private static String schemaText() throws IOException {
    String names =
        Preset.all().stream().map(preset -> '"' + preset.name() + '"').collect(joining(", "));
    return Files.readString(Path.of(SCHEMA))
        .replaceFirst(
            "(\"kind\": .*\"enum\": \\[).*\"cli\".*]",
            "$1" + Matcher.quoteReplacement(names) + "]");
  }

  private static void appendSection(StringBuilder page, String name, Json table) {
    boolean isNamed = hasKeys(table.get("additionalProperties"));
    page.append("\n## `[%s]`\n\n".formatted(isNamed ? name + ".NAME" : name))
        .append(description(name, table))
        .append("\n\n| Key | Type | Default | Meaning |\n|---|---|---|---|\n");
    appendRows(page, "", isNamed ? table.get("additionalProperties") : table);
  }

  private static void appendRows(StringBuilder page, String prefix, Json table) {
    table
        .get("properties")
        .fields()
        .forEach(
            (name, key) -> {
              String path = prefix + name;
              boolean isRequired = table.get("required").texts().contains(name);
              page.append(
                  "| `%s` | %s | %s | %s |\n"
                      .formatted(
                          path,
                          type(key),
                          isRequired ? "required" : defaultOf(key),
                          description(path, key)));
              appendRows(page, path + ".", key);
              appendRows(page, path + ".NAME.", key.get("additionalProperties"));
              appendRows(page, path + "[].", key.get("items"));
            });
  }

  private static boolean hasKeys(Json table) {
    return !table.get("properties").isNull();
  }

  private static String description(String path, Json key) {
    String text = key.get("description").string();
    assertThat(text).as("the description of `%s` in %s", path, SCHEMA).endsWith(".");
    return text;
  }

  private static String defaultOf(Json key) {
    return key.get("default").isNull()
        ? key.get("x-default").string()
        : "`" + JsonText.compact(key.get("default")) + "`";
  }

  private static String type(Json key) {
    if (!key.get("enum").isNull()) {
      return key.get("enum").texts().stream()
          .map(word -> "`" + word + "`")
          .collect(joining(", ", "one of ", ""));
    }
    Json type = key.get("type");
    List<String> types = type instanceof Json.Str(String only) ? List.of(only) : type.texts();
    return switch (String.join(" ", types)) {
      case "string" -> "text";
      case "boolean" -> "`true` or `false`";
      case "integer" -> "whole number, " + key.get("minimum").display() + " or more";
      case "number" -> "number, " + key.get("minimum").display() + " or more";
      case "number string" -> "duration";
      case "array string" -> "list of text";
      case "array" -> "list of tables";
      case "object" -> "table";
      case "object array" -> "table, or list of pairs";
      case "string object" -> "text or table";
      default -> throw new AssertionError("the page has no words for the type " + types);
    };
  }
}
