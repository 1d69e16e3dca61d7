package dev.lok.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.process.ShellWords;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/// Replays what the real CLIs printed.
class RecordingsTest extends ScenarioTest {
  @ParameterizedTest(name = "{0} {1}")
  @CsvFileSource(resources = "/recordings.csv", numLinesToSkip = 1, quoteCharacter = '\'')
  void isReadAs(String backend, String recording, int exit, String expected) {
    Json answer = replay(backend, recording).exits(exit).step("ask").get("answers").get(0);
    if (exit == 0) {
      assertThat(answer.get("text").string()).isEqualTo(expected);
    } else {
      assertThat(lok.run("ask", "question").stdout("").err())
          .startsWith("▸ ask")
          .contains("ask failed: " + expected, "\nhelp: ");
    }
  }

  @Test
  void usageIsKept() {
    assertThat(replay("claude", "success").json().get("usage").display())
        .isEqualTo("{\"calls\":1,\"input_tokens\":3964,\"output_tokens\":9,\"cost_usd\":0.016036}");
  }

  @Test
  void aCostThatIsNotGivenIsNull() {
    assertThat(replay("codex", "success").json().get("usage").display())
        .isEqualTo("{\"calls\":1,\"input_tokens\":12189,\"output_tokens\":9,\"cost_usd\":null}");
  }

  private Ending replay(String backend, String recording) {
    String files =
        ShellWords.quote(
            Path.of("src/test/resources/recordings", backend, recording)
                .toAbsolutePath()
                .toString());
    return lok.tool(
            backend,
            "cat >/dev/null; cat "
                + files
                + ".stdout; cat "
                + files
                + ".stderr >&2; exit $(cat "
                + files
                + ".exit)")
        .config("[backends." + backend + "]\nmax_retries = 0")
        .run("ask", "--json", "question");
  }
}
