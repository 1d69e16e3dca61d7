package dev.lok.config;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.process.Environment;
import dev.lok.scenario.SchemaAgreement;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigSchemaTest {
  @ParameterizedTest
  @CsvSource({
    "'', %s",
    "defaults, defaults = { %s }",
    "roles/*, roles.a = { %s }",
    "teams/*, teams.a = { %s }",
    "teams/*/roles/*, teams.a.roles.b = { %s }",
    "ecosystems/*, ecosystems.a = { %s }",
    "ecosystems/*/projects/*, ecosystems.a.projects.b = { %s }",
    "agents/*, agents.a = { %s }",
    "skills, skills = { %s }",
    "hubs/*, hubs.a = { %s }",
    "profiles/*, profiles.a = { %s }",
    "budget, budget = { %s }",
    "conductor, conductor = { %s }",
    "tasks/*, tasks.a = { %s }",
    "cache, cache = { %s }"
  })
  void tablesAgreeWithTheParser(String path, String form) throws IOException {
    agreement().check(path, form, List.of());
  }

  @Test
  void backendsAgreeWithTheParser() throws IOException {
    agreement().check("backends/*", "backends.a = { %s }", BackendReader.KEYS);
  }

  private static SchemaAgreement agreement() throws IOException {
    return SchemaAgreement.of(
        "docs/schemas/config.json",
        toml -> {
          var problems = new Diagnostics();
          ConfigReader.read(
              TomlText.parse(new SourceFile("lok.toml", toml)),
              new Environment(Path.of("/"), Map.of(), Clock.systemUTC()),
              problems);
          return problems.list();
        });
  }
}
