package dev.lok.config.trust;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HarmlessSettingsTest {
  private final List<List<String>> settings = new ArrayList<>();
  private final List<List<String>> tablesWithFixedKeys = new ArrayList<>();

  @BeforeEach
  void walkTheSchema() throws IOException {
    String schema = Files.readString(Path.of("docs/schemas/config.json"));
    walk(JsonText.parse(schema).orElseThrow(), List.of());
  }

  @Test
  void eachSettingOfTheSchemaHasARule() {
    assertThat(settings)
        .hasSizeGreaterThan(80)
        .filteredOn(path -> HarmlessSettings.ruleFor(path).isEmpty())
        .as("settings that harmless.toml does not mention")
        .isEmpty();
  }

  @Test
  void aNewKeyInAnyTableIsNotHarmless() {
    assertThat(tablesWithFixedKeys)
        .hasSizeGreaterThan(15)
        .allSatisfy(
            table -> assertThat(HarmlessSettings.ruleFor(below(table, "new_key"))).isEmpty());
    assertThat(HarmlessSettings.reasonFor(List.of("defaults", "new_key")))
        .isEqualTo("is not known to be harmless");
  }

  private void walk(Json schema, List<String> path) {
    if (!schema.get("properties").isNull()) {
      tablesWithFixedKeys.add(path);
      schema.get("properties").fields().forEach((key, inner) -> walk(inner, below(path, key)));
    } else if (schema.get("additionalProperties") instanceof Json.Obj each) {
      walk(each, below(path, "some_name"));
    } else {
      settings.add(path);
    }
  }

  private static List<String> below(List<String> path, String key) {
    return Stream.concat(path.stream(), Stream.of(key)).toList();
  }
}
