package dev.lok.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.json.JsonSchema;
import dev.lok.json.JsonText;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/// Holds a JSON Schema for editors against the parser that it describes.
///
/// @param parser gives the problems that lok finds in a TOML text
public record SchemaAgreement(Json schema, Function<String, List<Diagnostic>> parser) {
  private static final List<Json> SAMPLES =
      JsonText.parse("[\"x\", \"90s\", -1, 0, 3, 1.5, true, [\"x\"], {}]").orElseThrow().items();

  public static SchemaAgreement of(String file, Function<String, List<Diagnostic>> parser)
      throws IOException {
    return new SchemaAgreement(
        JsonText.parse(Files.readString(Path.of(file))).orElseThrow(), parser);
  }

  /// Checks the table at `path` in the schema, which `form` writes with its content as `%s`.
  ///
  /// @param keys the parser's own keys, where they are too many for its help to list
  public void check(String path, String form, List<String> keys) {
    Json table = schema;
    for (String part : path.isEmpty() ? new String[0] : path.split("/", -1)) {
      table =
          table.get(
              part.equals("*")
                  ? "additionalProperties"
                  : part.equals("[]") ? "items" : "properties");
      table = part.matches("\\w+") ? table.get(part) : table;
    }
    Map<String, Json> properties = table.get("properties").fields();
    assertThat(properties.keySet())
        .containsExactlyInAnyOrderElementsOf(keys.isEmpty() ? choices(form, "zzzzzz = 1") : keys);
    properties.forEach((key, property) -> check(form, key, property));
  }

  private void check(String form, String key, Json property) {
    List<String> words = property.get("enum").items().stream().map(Json::string).toList();
    if (!words.isEmpty()) {
      assertThat(choices(form, key + " = 'zzzzzz'"))
          .as(key)
          .containsExactlyInAnyOrderElementsOf(words);
      return;
    }
    if (key.equals("env") || key.equals("output_schema") || key.equals("for_each")) {
      return; // What these accept depends on their content, not just its type.
    }
    JsonSchema own = JsonSchema.of(property);
    for (Json sample : SAMPLES) {
      String toml = form.replace("%s", key + " = " + TomlText.value(sample));
      boolean refused =
          parser.apply(toml).stream()
              .anyMatch(
                  problem ->
                      problem.message().equals("`" + key + "` has a value of the wrong kind"));
      assertThat(own.violations(sample).isEmpty())
          .as("the schema and the reader disagree on `%s`; is the key read on every path?", toml)
          .isEqualTo(!refused);
    }
  }

  private List<String> choices(String form, String line) {
    return parser.apply(form.replace("%s", line)).stream()
        .filter(problem -> problem.message().contains("zzzzzz"))
        .flatMap(problem -> Stream.of(problem.help().replace("choose from: ", "").split(", ")))
        .toList();
  }
}
