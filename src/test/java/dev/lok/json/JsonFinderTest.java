package dev.lok.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Noise;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFinderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '~',
      textBlock =
          """
          Use {braces} wisely: {"a": 1} ok            → {"a": 1}
          {"a": "} and {"} trailing }                 → {"a": "} and {"}
          He said "{" and then {"a": [1, {"b": 2}]}   → {"a": [1, {"b": 2}]}
          like {"long": "example"} ```json {"a":1}``` → {"a":1}
          see [1] for {"a": 2}                        → {"a": 2}
          {"cut": {"inner": 1}, "off                  → nothing
          no JSON here                                → nothing
          """)
  void finds(String text, String expected) {
    assertThat(JsonFinder.any(text).map(JsonFinder.Found::text).orElse("nothing"))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"~~~json", "````JSON", "  ```jsonc", "```"})
  void aValueInAnyFenceBeatsALongerOne(String fence) {
    String text = "Like {\"long\": \"example\"}:\n" + fence + "\n{\"a\":1}\n";
    assertThat(JsonFinder.any(text).map(JsonFinder.Found::text)).contains("{\"a\":1}");
  }

  /// A search that restarted at each bracket would not end.
  @ParameterizedTest
  @ValueSource(strings = {"{", "[", "{\"a\":", "[\"", "{\"", "[\"[\",", "\"\\"})
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void millionsOfOpenBracketsHoldNothing(String piece) {
    assertThat(JsonFinder.object(piece.repeat(2_000_000))).isEmpty();
  }

  @Test
  void whateverIsFoundInNoiseIsJsonThatStandsThere() {
    var random = new Random(1);
    int found = 0;
    for (int i = 0; i < 50_000; i++) {
      String text =
          Noise.of(
              random, 25, "{", "}", "[", "]", "\"", "\"a\"", ":", ",", "1", "-", "e9", "\\",
              "\\u12", " ", "\n", "true", "```", "é");
      Optional<JsonFinder.Found> result = JsonFinder.any(text);
      if (result.isPresent()) {
        found++;
        assertThat(text).contains(result.get().text());
        assertThat(JsonText.parse(result.get().text())).as(text).contains(result.get().value());
      }
    }
    assertThat(found).isGreaterThan(1000);
  }

  @Test
  void anObjectIsFoundAfterAnyProse() {
    var random = new Random(2);
    for (int i = 0; i < 20_000; i++) {
      Json wanted =
          Json.object()
              .with("verdict", Noise.of(random, 8, "{", "}", "\"", "\\", "x", "\n", "["))
              .with("padding", "x".repeat(60));
      String text =
          Noise.of(random, 15, "{", "}", "[", "]", "\"", "word", " ", "\n", "'")
              + " so "
              + JsonText.compact(wanted)
              + " done }";
      assertThat(JsonFinder.object(text).map(JsonFinder.Found::value)).as(text).contains(wanted);
    }
  }
}
