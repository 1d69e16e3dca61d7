package dev.lok.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.SourceFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class JsonSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"lok": {}}                        | {}
          {"lok": {} ,"b": 2}                | {"b": 2}
          {"a": 1,"lok": {}}                 | {"a": 1}
          {"a": 1,"lok": {},}                | {"a": 1,}
          {"lok": {}/* mine */,"b": 2}       | {/* mine */"b": 2}
          {"lok": {}// mine, too~,"b": 2}    | {// mine, too~"b": 2}
          {"a": 1/* one, two */,"lok": {}}   | {"a": 1/* one, two */}
          {"a": 1,"lok": {}/* x, */ /* y */} | {"a": 1/* x, */ /* y */}
          """)
  void aMemberGoesWithOneCommaAndCommentsStay(String servers, String left) {
    var file = new SourceFile("settings.json", settings(servers));
    assertThat(JsonSettings.set(file, "servers", "lok", null)).isEqualTo(settings(left));
  }

  /// `~` stands for a line break.
  private static String settings(String servers) {
    return "{\"servers\": " + servers.replace('~', '\n') + "}";
  }
}
