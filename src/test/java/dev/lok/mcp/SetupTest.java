package dev.lok.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class SetupTest extends ScenarioTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      claude-code | .claude.json | {"n": 1.50,~ "mcpServers": {"other": {"command": "x"}}}~
      gemini-cli | .gemini/settings.json | {~  // mine~  "mcpServers": {~    "other": {}, // too~  },~}
      opencode | .config/opencode/opencode.json | {"mcp": {}, "theme": "é"}
      codex | .codex/config.toml | '# mine~model  = "x"~~[mcp_servers.other] # too~command = "x"~'
      """)
  void theRestOfTheSettingsStaysAsItWas(String agent, String file, String text) {
    String before = text.replace('~', '\n');
    lok.file("~/" + file, before)
        .run("mcp", "install", "--agent", agent, "--allow-writes")
        .exits(0);
    assertThat(lok.read("~/" + file)).containsSubsequence("lok", "\"mcp\"", "--allow-writes");
    lok.run("mcp", "install", "--agent", agent).exits(0);
    assertThat(lok.read("~/" + file)).doesNotContain("--allow-writes");
    assertThat(lok.run("mcp", "install", "--agent", agent).out()).contains("unchanged");
    lok.run("mcp", "uninstall", "--agent", agent).exits(0);
    assertThat(lok.read("~/" + file).replaceAll("\\{\\s+}", "{}")).isEqualTo(before);
  }

  @Test
  void theUsersAdditionsToTheEntryStay() {
    lok.file(
            "~/.codex/config.toml",
            "[mcp_servers.lok]\nenv_vars = ['MY_KEY']\ntool_timeout_sec = 9\n")
        .run("mcp", "install", "--agent", "codex")
        .exits(0);
    assertThat(lok.read("~/.codex/config.toml"))
        .contains("MY_KEY", "LOK_DEPTH", "tool_timeout_sec = 9");
  }

  @Test
  void brokenSettingsAreLeftAloneAndTheOthersServed() {
    lok.run("mcp", "install").exits(2).says("detects no agent");
    lok.file("~/.claude/x", "").file("~/.claude.json", "{broken").file("~/.codex/x", "");
    lok.run("mcp", "install").exits(1).says(".claude.json");
    assertThat(lok.read("~/.claude.json")).isEqualTo("{broken");
    assertThat(lok.read("~/.codex/config.toml")).contains("[mcp_servers.lok]");
  }
}
