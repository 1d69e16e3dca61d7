package dev.lok.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The `markdown` filter is the only way from a value to markup.
class TemplateEscapingTest {
  private static final Pattern UNESCAPED =
      Pattern.compile("\\|\\s*(raw|escape)\\b|\\{%-?\\s*(autoescape\\b|filter\\s+(raw|escape)\\b)");

  @Test
  void noTemplateTurnsEscapingOff() throws IOException {
    List<Path> templates = filesIn("src/main/resources/dev/lok/html", ".html");

    assertThat(templates)
        .isNotEmpty()
        .allSatisfy(file -> assertThat(Files.readString(file)).doesNotContainPattern(UNESCAPED));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{{ a | raw }}",
        "{{a|escape('js')}}",
        "{%- autoescape false %}",
        "{% filter raw %}"
      })
  void theCheckKnowsEachWayToDoIt(String template) {
    assertThat(template).containsPattern(UNESCAPED);
  }

  @Test
  void onlyTheFiltersMarkTextAsSafe() throws IOException {
    for (Path file : filesIn("src/main/java/dev/lok/html", ".java")) {
      assertThat(Files.readString(file).contains("SafeString"))
          .as(file.toString())
          .isEqualTo(file.endsWith("TemplateFilters.java"));
    }
  }

  private static List<Path> filesIn(String folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }
}
