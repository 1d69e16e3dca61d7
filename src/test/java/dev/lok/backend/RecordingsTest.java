package dev.lok.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.config.Preset;
import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.process.ShellWords;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/// Replays what the real agent CLIs printed.
///
/// Each preset has a folder under `src/test/resources/recordings`. A recording is three files in
/// it: `NAME.stdout`, `NAME.stderr` and `NAME.exit`. The folder's `expected.toml` says what lok
/// must make of each: `NAME.answer` is the whole answer, and `NAME.error` the start of the error.
class RecordingsTest extends ScenarioTest {
  private static final Path RECORDINGS = Path.of("src/test/resources/recordings");

  static List<String> folders() throws IOException {
    return namesIn(RECORDINGS);
  }

  static List<Arguments> recordings() throws IOException {
    var recordings = new ArrayList<Arguments>();
    for (String preset : folders()) {
      expectations(preset)
          .fields()
          .forEach((name, expected) -> recordings.add(Arguments.of(preset, name, expected)));
    }
    return recordings;
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("recordings")
  void isReadAsExpected(String preset, String recording, Json expected) {
    Ending replayed = replay(preset, recording);
    if (expected.get("error").isNull()) {
      assertThat(replayed.exits(0).step("ask").get("answers").get(0).get("text"))
          .isEqualTo(expected.get("answer"));
    } else {
      replayed.exits(1);
      assertThat(lok.run("ask", "question").stdout("").err())
          .startsWith("▸ ask")
          .contains("ask failed: " + expected.get("error").string(), "\nhelp: ");
    }
  }

  @Test
  void everyAgentCliHasRecordingsUnlessItIsMarkedUntried() throws IOException {
    assertThat(folders())
        .as("the folders in %s", RECORDINGS)
        .containsExactlyInAnyOrderElementsOf(
            Preset.all().stream().filter(Preset::isReadOnlyCli).map(Preset::name).toList());
  }

  @ParameterizedTest
  @MethodSource("folders")
  void everyRecordingIsCompleteAndHasAnExpectation(String preset) throws IOException {
    var files = new ArrayList<>(List.of("expected.toml"));
    for (String name : expectations(preset).fields().keySet()) {
      files.addAll(List.of(name + ".stdout", name + ".stderr", name + ".exit"));
    }
    assertThat(namesIn(RECORDINGS.resolve(preset)))
        .contains("success.stdout")
        .containsExactlyInAnyOrderElementsOf(files);
  }

  @ParameterizedTest
  @MethodSource("folders")
  void aPresetReportsWhatItsTableSays(String name) {
    Preset preset = Preset.named(name).orElseThrow();
    Json usage = replay(name, "success").exits(0).json().get("usage");
    assertThat(!usage.get("cost_usd").isNull())
        .as("whether %s reports a cost", name)
        .isEqualTo(preset.reportsCost());
    // A recording holds only the output, so it lacks tokens that the CLI writes to a file.
    if (!preset.files().containsValue("")) {
      assertThat(!usage.get("output_tokens").isNull())
          .as("whether %s reports tokens", name)
          .isEqualTo(preset.reportsTokens());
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

  private Ending replay(String preset, String recording) {
    String files =
        ShellWords.quote(RECORDINGS.resolve(preset, recording).toAbsolutePath().toString());
    return lok.tool(
            Preset.named(preset).orElseThrow().command(),
            "cat >/dev/null; cat %1$s.stdout; cat %1$s.stderr >&2; exit $(cat %1$s.exit)"
                .formatted(files))
        .config("[backends." + preset + "]\nmax_retries = 0")
        .run("ask", "--json", "question");
  }

  private static Json expectations(String preset) throws IOException {
    Path file = RECORDINGS.resolve(preset, "expected.toml");
    return TomlText.parse(new SourceFile(file.toString(), Files.readString(file))).toJson();
  }

  private static List<String> namesIn(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }
}
