package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructuredAnswerTest extends ScenarioTest {
  private static final String WITH_SCHEMA =
      "steps = [{ name = 'q', prompt = 'go', output_schema = { type = 'object', required = ['facts'], properties.facts.type = 'array' } }]";

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
          json       → Sure {so}: ```json⏎{"a": [1]}⏎```  → {"a":[1]}
          json_array → As in {"x": 1}: [1, 2]             → [1,2]
          jsonl      → Here:⏎{"a": 1}⏎⏎{"a": 2}           → [{"a":1},{"a":2}]
          lines      → one⏎⏎two                           → ["one","two"]
          text       → [1]                                → "[1]"
          """)
  void formatsGiveData(String format, String answer, String data) {
    lok.replying("a", answer.replace("⏎", "\n"));
    run("output = '{{ steps.q.output | json }}'\nsteps = [{ name = 'q', prompt = 'go', output_format = '"
            + format
            + "' }]")
        .prints(data);
  }

  @Test
  void aWrongAnswerIsAskedForOnceMoreWithTheErrors() {
    lok.backend(
        "a",
        "case $prompt in *earlier_answer*) echo '{\"facts\": []}';; *) echo '{\"facts\": 3}';; esac");
    run(WITH_SCHEMA).prints("{\"facts\": []}");
    assertThat(lok.prompts("a"))
        .hasSize(2)
        .last()
        .asString()
        .contains("{\"facts\": 3}", "$.facts: integer found, array expected");
  }

  @Test
  void aSecondWrongAnswerFailsTheStep() {
    lok.replying("a", "{}");
    run(WITH_SCHEMA).exits(1).says("format error", "required property 'facts'");
    assertThat(lok.prompts("a")).hasSize(2);
  }

  @Test
  void aSchemaFetchesNothing() throws IOException {
    try (var server = new Server()) {
      server.reply(200, "{}");
      run("steps = [{ name = 'q', run = 'true', output_schema = { '$ref' = '"
              + server.url()
              + "/s.json' } }]")
          .exits(2)
          .says("not a usable JSON Schema");
      assertThat(server.seen()).isEmpty();
    }
  }

  @Test
  void aConditionOnAFieldThatWasLeftOutFailsTheStep() {
    lok.replying("a", "{\"verdit\": \"ok\"}");
    run("steps = [{ name = 'q', prompt = 'go' }, { name = 's', if = \"equals(q.verdict, 'ok')\", run = 'true' }]")
        .exits(1)
        .says("step `s` failed", "there is no field `verdict`");
  }

  @Test
  void theJsonOfAnErrorIsNotTakenForAnAnswer() {
    run("""
        continue_on_error = true
        output = "{{ steps.a.ok | default('none') }} {{ steps.a.output.ok | default('none') }}"
        steps = [{ name = "a", run = '''echo '{"ok": true}'; false''' }]
        """)
        .prints("none none");
  }
}
