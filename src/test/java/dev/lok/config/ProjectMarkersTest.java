package dev.lok.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.edit.DefaultVerifyCommands;
import dev.lok.json.Json;
import dev.lok.scenario.ScenarioTest;
import dev.lok.toml.TomlText;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Checks `markers.toml` against the tables that refer to it, and through each of its readers.
class ProjectMarkersTest extends ScenarioTest {
  private static final Json MARKERS = TomlText.data("config/markers.toml");
  private static final Json STACK = TomlText.data("gather/stack.toml");

  @Test
  void theTablesAgreeOnTheirNames() {
    List<Json> rows = List.copyOf(MARKERS.fields().values());
    List<Json> tools = STACK.get("tools").items();
    assertThat(rows.stream().flatMap(row -> row.fields().keySet().stream()))
        .isSubsetOf("language", "manifest", "check", "tool", "discover");
    assertThat(values(rows, "check"))
        .hasSameElementsAs(TomlText.data("edit/checks.toml").fields().keySet());
    assertThat(values(rows, "tool"))
        .isSubsetOf(values(tools, "name"))
        .containsAll(
            values(tools.stream().filter(tool -> tool.get("needs").isNull()).toList(), "name"));
    assertThat(values(rows, "manifest"))
        .containsAll(values(tools, "in"))
        .containsAll(values(STACK.get("frameworks").items(), "in"));
  }

  @ParameterizedTest
  @CsvSource({
    "Makefile package.json Cargo.toml, cargo test",
    "pom.xml package.json, npm test",
    "gradlew setup.py, ./gradlew test",
    "Gemfile pytest.ini, python3 -m pytest -q",
    "Makefile, make test",
    "build.gradle composer.json,"
  })
  void theFirstCheckWithAMarkerVerifiesAProject(String files, String command) {
    Stream.of(files.split(" ")).forEach(name -> lok.file(name, ""));
    assertThat(DefaultVerifyCommands.detect(lok.path(".")).orElse(null)).isEqualTo(command);
  }

  @Test
  void markersAndManifestsShowTheStack() {
    String context =
        lok.file("package.json", "{}")
            .file("pom.xml", "<groupId>org.junit</groupId>")
            .file("Pipfile", "django = '*'")
            .file("compose.yaml", "")
            .run("context", "--json")
            .exits(0)
            .json()
            .display();
    assertThat(context)
        .contains(
            "\"languages\":[\"JavaScript\"]",
            "\"frameworks\":[\"Django\"]",
            "\"tools\":[\"Maven\",\"Node.js\",\"Docker\",\"JUnit\"]");
  }

  @Test
  void discoverSendsTheBuildFilesInTheOrderOfTheTable() {
    Stream.of("Makefile", "My App.csproj", "build.gradle.kts", "go.mod", "README.md", "setup.py")
        .forEach(name -> lok.file(name, "text"));
    lok.replying("m", "{\"facts\": []}").run("run", "discover").exits(0);
    assertThat(lok.prompts("m").getFirst().lines().filter(line -> line.startsWith("=== ")))
        .containsExactly(
            "=== README.md ===",
            "=== go.mod ===",
            "=== build.gradle.kts ===",
            "=== My App.csproj ===",
            "=== Makefile ===");
  }

  private static List<String> values(List<Json> rows, String key) {
    return rows.stream().map(row -> row.get(key).string()).filter(text -> !text.isEmpty()).toList();
  }
}
