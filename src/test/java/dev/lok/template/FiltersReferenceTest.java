package dev.lok.template;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.MappedText;
import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.scenario.GeneratedFile;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/// Generates the reference page of the filters. The output of each example is computed.
class FiltersReferenceTest {
  private static final Path TEXTS = Path.of("src/test/resources/reference/filters.toml");

  private static final String INTRODUCTION =
      """
      <!-- Generated from the filters and src/test/resources/reference/filters.toml by FiltersReferenceTest. Do not edit. -->
      # Filters

      A filter changes a value in a template or a condition. Write it after the value and a `|`, as in `{{ steps.scan.output | trim | upper }}`.

      - Give arguments in order or by name: `join(", ")` or `join(separator=", ")`. An argument shown with `?` may be left out.
      - A filter that needs a number accepts text that spells one.
      - A filter that needs a list accepts text that holds a JSON array. It treats blank text as an empty list, and an object as the list of its keys.
      - An `attribute` may be a path, such as `"author.name"`.
      - Lists and objects print as JSON.

      In each example, the output follows the `→`.
      """;

  @Test
  void everyFilterIsDescribedOnce() throws IOException {
    var described = new ArrayList<String>();
    for (Json group : groups().fields().values()) {
      group
          .fields()
          .forEach(
              (name, filter) -> {
                described.add(name);
                described.addAll(filter.get("aliases").texts());
                assertThat(filter.get("examples").texts())
                    .as(name)
                    .anyMatch(example -> example.contains("| " + name));
              });
    }

    assertThat(described)
        .as("the filters in %s", TEXTS)
        .containsExactlyInAnyOrderElementsOf(Filters.ALL.keySet());
  }

  @Test
  void thePageIsCurrent() throws IOException {
    var page = new StringBuilder(INTRODUCTION);
    groups()
        .fields()
        .forEach(
            (title, group) -> {
              page.append("\n## ").append(title).append('\n');
              group.fields().forEach((name, filter) -> page.append(section(name, filter)));
            });

    GeneratedFile.assertIsCurrent("docs/reference/filters.md", page.toString());
  }

  private static String section(String name, Json filter) {
    List<String> parameters = Filters.ALL.get(name).parameters();
    List<String> aliases = filter.get("aliases").texts();
    return "\n### `%s`\n\n%s%s\n\n```text\n%s\n```\n"
        .formatted(
            parameters.isEmpty() ? name : name + "(" + String.join(", ", parameters) + ")",
            filter.get("text").string(),
            aliases.isEmpty() ? "" : " It is also called `" + String.join("` or `", aliases) + "`.",
            String.join(
                "\n",
                filter.get("examples").texts().stream()
                    .map(FiltersReferenceTest::example)
                    .toList()));
  }

  private static String example(String expression) {
    String template = "{{ " + expression + " }}";
    String output = Template.parse(MappedText.of("example", template)).render(TemplateTest.SCOPE);
    return template + (output.contains("\n") ? " →\n" : " → ") + output;
  }

  private static Json groups() throws IOException {
    return TomlText.parse(new SourceFile(TEXTS.toString(), Files.readString(TEXTS))).toJson();
  }
}
