package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Things that look right in a workflow and are not, and what lok does about each.
class PitfallsTest extends ScenarioTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '`',
      textBlock =
          """
      run = "trap 'rm {{ arg.1 }}' EXIT"                     → reads it as code
      run = "echo {{ arg.1 }} 2>&1 | tr a b | sh -e"         → reads it as code
      run = "bash -s", stdin = "echo {{ arg.1 }}"            → reads it as code
      run = "#!/bin/bash\\ntrue"                             → only a comment
      run = "echo {{ item }}", for_each = ["{{ arg.1 }}"]    → is only text
      """)
  void drawsAWarning(String keys, String warning) {
    lok.workflow("steps = [{ name = 'a', " + keys + " }]")
        .run("validate", "w.toml")
        .exits(0)
        .says(warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo {{ arg.1 }} || sh",
        "echo {{ arg.1 }}; echo true | sh",
        "echo {{ arg.1 }} | sh count.sh",
        "#!/bin/sh\\ntrue"
      })
  void aHarmlessScriptDrawsNone(String script) {
    lok.workflow("steps = [{ name = 'a', run = \"" + script + "\" }]")
        .run("validate", "w.toml")
        .exits(0)
        .stderr("");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"see [1]: [{\"a\":1},{\"a\":", "use {} like {\"a\": 1,}", "{\"a\": 1,} as in [1]"})
  void aSmallValueDoesNotStandInForABrokenAnswer(String answer) {
    lok.replying("m", answer);
    run("steps = [{ name = 'a', prompt = 'x', output_format = 'json' }]")
        .exits(1)
        .says("no valid JSON");
  }

  @Test
  void theAnswerIsFoundAfterARepeatedSchema() {
    lok.replying("m", "Given {\"type\": \"object\", \"required\": [\"n\"]}, I say {\"n\": 1}");
    run("steps = [{ name = 'a', prompt = 'x', output_schema = { type = 'object', required = ['n'] } }]")
        .prints("{\"n\": 1}");
    assertThat(lok.prompts("m")).hasSize(1);
  }

  @Test
  void aSchemaThatIsOnlyItselfIsRefused() {
    run("steps = [{ name = 'a', run = 'true', output_schema = { '$ref' = '#' } }]")
        .exits(2)
        .says("without end");
  }

  @Test
  void inSearchesAnOutputWhateverItsFormat() {
    lok.replying("m", "{\"level\": \"critical\"}");
    run("""
        output = "{{ 'critical' in steps.a.output }} {{ 'critical' in steps.a.output | list }}"
        steps = [{ name = 'a', prompt = 'x', output_format = 'json' }]
        """)
        .prints("true false");
  }

  @Test
  void aFieldThatLokHidesDrawsAWarning() {
    lok.replying("m", "{\"success\": false}");
    run("""
        output = "{{ steps.a.success }}"
        steps = [{ name = 'a', prompt = 'x', output_schema.properties.success.type = 'boolean' }]
        """)
        .says("steps.a.output.success");
  }

  @Test
  void wordsAfterTwoDashesArePositional() {
    run(
            "steps = [{ name = 'a', run = 'echo {{ args.x }} {{ arg.1 }} {{ arg.2 }}' }]",
            "x=1",
            "--",
            "x=2",
            "--")
        .prints("1 x=2 --");
  }

  @Test
  void aMissingKeyIsFoundBeforeAnyStep() {
    lok.config("[backends.api]\ncommand = 'http://127.0.0.1:9/v1'\napi_key_env = 'SPOON_KEY'");
    run("steps = [{ name = 'a', run = 'touch ran' }, { name = 'b', prompt = 'x' }]")
        .exits(2)
        .says("SPOON_KEY is not set");
    assertThat(lok.path("ran")).doesNotExist();
  }

  @Test
  void aWorkflowThatTimesOutKeepsItsAnswers() {
    lok.replying("m", "paid for")
        .file(
            "sub.toml",
            "steps = [{ name = 'q', prompt = 'x' }, { name = 'z', depends_on = 'q', run = 'sleep 600' }]");
    run("steps = [{ name = 'a', workflow = 'sub', timeout = '3s' }]")
        .exits(1)
        .stdout("── a/q\n=== m ===\npaid for\n");
  }

  @Test
  void aStubAnswersForEveryBackendAndHidesItsWorkflow() {
    lok.file("sub.toml", "steps = [{ name = 'q', prompt = 'x' }]")
        .file("stubs.toml", "a = 'yes'\nb = 'no'");
    run(
            """
        output = "{{ steps.a.outputs.claude }}"
        steps = [{ name = 'a', prompt = 'x', backend = 'claude,codex' }, { name = 'b', workflow = 'sub' }]
        """,
            "--stub",
            "stubs.toml")
        .prints("yes")
        .stderr("");
  }

  @Test
  void anEmptyResultFileComesWithAWarning() {
    run("steps = [{ name = 'a', if = false, run = 'true' }]", "-o", "out")
        .exits(0)
        .says("output is empty");
  }
}
