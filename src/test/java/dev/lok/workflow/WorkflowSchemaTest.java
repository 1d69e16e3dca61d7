package dev.lok.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.SourceFile;
import dev.lok.json.JsonSchema;
import dev.lok.scenario.SchemaAgreement;
import dev.lok.toml.Key;
import dev.lok.toml.Node;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkflowSchemaTest {
  private final SchemaAgreement agreement =
      new SchemaAgreement(WorkflowSchemaGenerator.schema(), WorkflowSchemaTest::problems);

  @ParameterizedTest
  @CsvSource({"'', %s", "args/*, args.a = { %s }", "roles/*, roles.a = { %s }"})
  void tablesAgreeWithTheParser(String path, String form) {
    agreement.check(path, form, List.of());
  }

  @Test
  void validateAgreesWithTheParser() {
    agreement.check(
        "steps/[]/validate",
        "[[steps]]\nname = 'a'\nrun = 'true'\n[steps.validate]\n%s",
        List.of());
  }

  @Test
  void stepsAgreeWithTheParser() {
    new SchemaAgreement(agreement.schema(), WorkflowSchemaTest::problemsInSteps)
        .check("steps/[]", "%s", Key.namesOf(StepKey.all()));
  }

  @Test
  void everyShippedWorkflowFits() throws IOException {
    JsonSchema schema = JsonSchema.of(agreement.schema());
    try (Stream<Path> builtIn = Files.list(Path.of("workflows"));
        Stream<Path> examples = Files.list(Path.of("docs/examples"))) {
      assertThat(Stream.concat(builtIn, examples))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(schema.violations(parse(Files.readString(file)).toJson())).isEmpty());
    }
    assertThat(schema.violations(parse("steps = [{ name = 'a', promt = 'x' }]").toJson()))
        .isNotEmpty();
  }

  private static List<Diagnostic> problems(String toml) {
    var problems = new Diagnostics();
    WorkflowReader.read("w", List.of(parse(toml)), _ -> Optional.empty(), problems);
    return problems.list();
  }

  /// The problems of one key, in a step of each type in turn.
  private static List<Diagnostic> problemsInSteps(String line) {
    String name = line.startsWith("name ") ? "" : "name = 'a'\n";
    return Stream.of(StepType.values())
        .map(type -> line.startsWith("type ") ? "" : "type = '" + MessageText.keyword(type) + "'\n")
        .flatMap(type -> problems("[[steps]]\n" + name + type + line).stream())
        .map(problem -> problem.at(null))
        .distinct()
        .toList();
  }

  private static Node.Table parse(String toml) {
    return TomlText.parse(new SourceFile("w.toml", toml));
  }
}
