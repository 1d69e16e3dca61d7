package dev.lok.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Resources;
import dev.lok.json.Json;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/// Checks the tables of `presets.toml`, and how a backend gets its preset.
class PresetTest extends ScenarioTest {
  static List<String> names() {
    return Preset.all().stream().map(Preset::name).toList();
  }

  /// lok ignores a key that it does not know, so a typo could drop a flag that keeps files safe.
  @ParameterizedTest
  @MethodSource("names")
  void aTableHasOnlyKeysThatTheTopOfTheFileExplains(String name) {
    List<String> explained =
        Pattern.compile("(?m)^# +([a-z_.]+)  ")
            .matcher(Resources.text("config/presets.toml"))
            .results()
            .map(line -> line.group(1))
            .toList();
    Json table = Preset.named(name).orElseThrow().facts();
    assertThat(table.fields().keySet()).isSubsetOf(explained);
    assertThat(table.get("project").fields().keySet().stream().map(key -> "project." + key))
        .isSubsetOf(explained);
    table
        .get("when")
        .fields()
        .forEach(
            (condition, changes) -> {
              assertThat("when." + condition).isIn(explained);
              assertThat(changes.fields().keySet())
                  .isSubsetOf("flags", "env", "files", "drops", "last");
            });
    assertThat(table.get("reports").texts()).isSubsetOf("tokens", "cost");
    assertThat(table.get("prompt_via").string()).isIn("", "stdin", "arg");
  }

  @ParameterizedTest
  @MethodSource("names")
  void aTableHasTheKeysThatItsSortOfBackendNeeds(String name) {
    Preset preset = Preset.named(name).orElseThrow();
    if (preset.protocol().isHttp()) {
      assertThat(preset.command()).matches("https?://.+");
    } else if (preset.isAgentCli()) {
      assertThat(preset.facts().fields()).containsKeys("command", "parser", "install", "sign_in");
    }
    if (preset.isReadOnlyCli()) {
      assertThat(preset.facts().fields()).containsKeys("tried_version", "restriction");
    }
    if (preset.isAgentCli() && preset.hasSessions()) {
      assertThat(preset.when("resume").display()).contains("{session}");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          mine      | kind = 'claude'                                  | claude
          mine      | command = '/opt/bin/codex'                       | codex
          mine      | command = 'npx @google/gemini-cli@latest'        | gemini
          mine      | command = 'other-agent'                          | cli
          mine      | command = '/opt/bin/pi'                          | pi
          agy       | args = ['--sandbox']                             | agy
          agy       | command = 'agy', args = ['-p']                   | cli
          mine      | command = 'cursor-agent', prompt_flag = '-p'     | cli
          claude    | command = 'other-agent'                          | cli
          claude    | command = 'claude', kind = 'cli'                 | cli
          claude    | command = 'http://127.0.0.1:1'                   | openai
          claude    | api_key = 'x'                                    | anthropic
          anthropic | command = 'http://127.0.0.1:1/v1'                | anthropic
          ollama    | command = 'http://127.0.0.1:1'                   | ollama
          ollama    | command = 'http://127.0.0.1:1/v1'                | openai
          mine      | command = 'http://127.0.0.1:1', kind = 'ollama'  | ollama
          """)
  void theKindInJsonIsTheNameOfThePreset(String name, String settings, String kind) {
    Json listed =
        lok.config("backends." + name + " = { " + settings + " }")
            .run("backends", "--json")
            .exits(0)
            .json();
    assertThat(listed.get("backends").get(0).get("kind").string()).isEqualTo(kind);
  }

  @Test
  void aMisspelledKindIsAnErrorThatSuggestsThePreset() {
    lok.config("backends.mine = { kind = 'cluade', command = 'x' }")
        .run("backends")
        .exits(2)
        .says("`kind` cannot be `cluade`", "did you mean `claude`");
  }
}
