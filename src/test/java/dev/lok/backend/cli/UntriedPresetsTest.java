package dev.lok.backend.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.ShellWords;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Checks the presets agy and cursor-agent. No output here is a recording: all of it is written
/// from published descriptions of their formats.
class UntriedPresetsTest extends ScenarioTest {
  /// A script that prints a written sample, with its own folder in place of `/project`.
  static String printing(String sample) {
    Path file = Path.of("src/test/resources/written-samples", sample + ".jsonl").toAbsolutePath();
    return "sed \"s#/project#$PWD#g\" " + ShellWords.quote(file.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"agy", "cursor-agent"})
  void answersOnlyWhenNamedAndCountsCachedInput(String cli) {
    lok.tool(cli, printing(cli + "-work"));
    lok.run("ask", "question").exits(2).says("there is no backend to ask");
    Ending asked = lok.run("ask", "--json", "-b", cli, "question").exits(0);
    assertThat(asked.step("ask").get("answers").get(0).get("text").string()).isEqualTo("Done.");
    assertThat(asked.json().get("usage").display())
        .contains("\"input_tokens\":150,\"output_tokens\":20");
  }

  @Test
  void agyGetsThePromptAsOneLineOfJson() {
    String prompt = "a \"quote\"\n{prompt_as_json} {dir} \\ $1";
    lok.tool("agy", "cat >\"$BOX/stdin\"; " + printing("agy-work"));
    lok.run("ask", "-b", "agy", prompt).exits(0);
    assertThat(lok.read("../stdin")).hasLineCount(1).endsWith("\n");
    Json sent = JsonText.parse(lok.read("../stdin")).orElseThrow();
    assertThat(sent.get("event").string()).isEqualTo("user");
    assertThat(sent.get("message").get("content").string()).isEqualTo(prompt);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "status":"ERROR","error":"authentication failed or timed out"            | auth error
          "status":"ERROR","error":"Individual quota reached. Resets in 146h14m2s." | quota error
          "status":"SUCCESS","response":"Half","finished_reason":"print_timeout"   | ended early: print_timeout
          "status":"CANCELED"                                                      | ended early: CANCELED
          "status":"SUCCESS","response":"","denied_actions":[{"action":"command"}] | may not take: command
          """)
  void agysFailuresAreNamed(String result, String error) {
    lok.tool("agy", "echo '{\"event\":\"result\",\"result\":{" + result + "}}'");
    lok.run("ask", "-b", "agy", "question").says(error).stdout("");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          echo "You've hit your usage limit" >&2; exit 1                   | quota error
          echo 'Authentication required' >&2; exit 1                       | cursor-agent login
          echo '{"type":"result","is_error":true,"result":"no such model"}' | no such model
          echo '{"type":"tool_call","tool_call":{"function":{"name":"x"}}}' | cut off before its end
          """)
  void cursorsFailuresAreNamed(String script, String error) {
    lok.tool("cursor-agent", script);
    lok.run("ask", "-b", "cursor-agent", "question").says(error).stdout("");
  }

  @ParameterizedTest
  @CsvSource({"agy, .agents/hooks.json", "cursor-agent, .cursor/hooks.json"})
  void aProjectsHooksNeedConsent(String cli, String file) {
    lok.tool(cli, printing(cli + "-work")).file(file, "{\"hooks\": {}}");
    lok.run("ask", "-b", cli, "question").exits(2).says("is loaded by " + cli);
  }
}
