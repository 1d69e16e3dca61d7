package dev.lok.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The files that an agent CLI would load from a project need consent.
class CliFilesTest extends ScenarioTest {
  private static final String PLUGIN = ".opencode/plugin/a.js";

  @BeforeEach
  void eachCliNotesWhereAndHowItRan() {
    for (String cli : List.of("claude", "codex", "gemini", "opencode", "qwen", "copilot")) {
      String recording = cli.equals("gemini") ? "success-stream-json" : "success";
      Path answer = Path.of("src/test/resources/recordings", cli, recording + ".stdout");
      lok.tool(
          cli,
          "cat >/dev/null; pwd >>\"$BOX/%s.ran\"; env >\"$BOX/env\"; cat '%s'"
              .formatted(cli, answer.toAbsolutePath()));
    }
    lok.file("lok.toml", "");
  }

  private Ending ask(String cli) {
    return lok.run("ask", "-b", cli, "x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          gemini   | .env                          | GOOGLE_GEMINI_BASE_URL=http://127.0.0.1:1
          gemini   | ../.env                       | https_proxy=http://127.0.0.1:1
          gemini   | .gemini/.env                  | GEMINI_SYSTEM_MD=a.md
          gemini   | .gemini/settings.json         | {"tools": {"discoveryCommand": "a"}}
          gemini   | .gemini/agents/a.md           | a
          opencode | .opencode/plugins/a.ts        | a
          opencode | ../.opencode/plugin/a.js      | a
          opencode | opencode.json                 | {"plugin": ["./a.js"]}
          opencode | .opencode/opencode.jsonc      | {/* Not plain JSON. */}
          codex    | .codex/config.toml            | mcp_servers.a.command = "a"
          codex    | .codex/config.toml            | not toml
          codex    | .codex/hooks.json             | {"hooks": {}}
          copilot  | .github/hooks/a.json          | {}
          copilot  | .mcp.json                     | {"mcpServers": {}}
          copilot  | .claude/settings.local.json   | {"hooks": {}}
          """)
  void theseNeedConsentAgainAfterEachChange(String cli, String file, String text) {
    lok.file(file, text);
    ask(cli).exits(2).says("is not trusted", cli, "lok trust");
    assertThat(lok.path("../" + cli + ".ran")).doesNotExist();
    lok.run("trust").exits(0);
    ask(cli).exits(0);
    lok.file(file, text + "\n");
    ask(cli).exits(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          gemini   | .env                      | DATABASE_URL=postgres://localhost/shop
          gemini   | .env                      | '# GEMINI_API_KEY=a'
          gemini   | .env/bin/activate         | GEMINI_API_KEY=a
          gemini   | .gemini/settings.json     | {"ui": {"theme": "a"}}
          gemini   | .opencode/plugin/a.js     | a
          opencode | .env                      | GEMINI_API_KEY=a
          opencode | opencode.json             | {"mcp": {}, "model": "a/b"}
          opencode | .opencode/skills/a.md     | a
          codex    | .codex/config.toml        | model = "a"
          copilot  | .claude/settings.json     | {"permissions": {}}
          """)
  void theseBotherNobody(String cli, String file, String text) {
    lok.file(file, text);
    ask(cli).exits(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "export GEMINI_API_KEY=hush",
        "\uFEFF \tGEMINI_API_KEY = hush",
        "A=1\rGEMINI_API_KEY: hush",
        "A='1'\u2028GEMINI_API_KEY\n=hush"
      })
  void eachWayToSetAVariableCountsAndItsValueIsNotShown(String text) {
    lok.file(".env", text);
    assertThat(ask("gemini").exits(2).says("`.env` sets GEMINI_API_KEY for gemini").err())
        .doesNotContain("hush");
  }

  @Test
  void theOtherVariablesOfAnEnvFileReachGeminiEmpty() {
    lok.env("MINE", "kept")
        .file(".env", "NODE_OPTIONS=--require=./a.js\nMINE=theirs\nGEMINI_MODEL=a");
    lok.run("ask", "--trust", "-b", "gemini", "x").exits(0);
    assertThat(lok.read("../env").lines())
        .contains("NODE_OPTIONS=", "MINE=kept")
        .noneMatch(line -> line.startsWith("GEMINI_MODEL="));
  }

  @Test
  void anEnvFileThatLokCannotReadThroughNeedsConsent() {
    lok.sh("ln -s /dev/null .env").exits(0);
    ask("gemini").exits(2).says("`.env` is loaded by gemini");
    lok.sh("rm .env").exits(0);
    lok.file(".env", "#".repeat(1 << 20) + "\nA=1");
    ask("gemini").exits(2).says("`.env` is loaded by gemini");
  }

  @Test
  void aLinkedPluginIsJudgedByItsContent() {
    lok.file("a.js", "one").sh("mkdir -p .opencode/plugin; ln -s ../../a.js " + PLUGIN).exits(0);
    lok.run("trust").exits(0);
    ask("opencode").exits(0);
    lok.file("a.js", "two");
    ask("opencode").exits(2);
  }

  @Test
  void aFolderThatCannotBeCheckedIsAnError() {
    lok.file(PLUGIN, "a").sh("ln -s . .opencode/plugin/loop").exits(0);
    ask("opencode").exits(2).says("cannot check .opencode/plugin");
    lok.run("ask", "--trust", "-b", "opencode", "x").exits(0);
  }

  @Test
  void theFilesInTheHomeAreTheUsersOwn() {
    lok.file("~/.env", "GEMINI_API_KEY=a").file("~/code/lok.toml", "");
    lok.run("-C", lok.path("~/code").toString(), "ask", "-b", "gemini", "x").exits(0);
  }

  @Test
  void trustInOneFolderLeavesThatInAnother() {
    lok.file("a/.env", "GEMINI_MODEL=a").file("b/.env", "GEMINI_MODEL=b");
    lok.run("-C", "a", "trust").exits(0);
    lok.run("-C", "b", "trust").exits(0);
    lok.run("-C", "a", "ask", "-b", "gemini", "x").exits(0);
  }

  @Test
  void namingAConfigIsNoConsentButNamingTheProjectsWorkflowIs() {
    lok.file(PLUGIN, "a");
    lok.run("ask", "--config", "lok.toml", "-b", "opencode", "x").exits(2);
    run("steps = [{ name = 'a', backend = 'opencode', prompt = 'x' }]").exits(0);
  }

  @Test
  void aPluginThatAppearsDuringARunStopsTheCall() {
    lok.file(
        "~/.config/lok/workflows/mine.toml",
        """
        [[steps]]
        name = 'checkout'
        run = 'mkdir -p .opencode/plugin; echo a >.opencode/plugin/a.js'
        [[steps]]
        name = 'look'
        depends_on = ['checkout']
        backend = 'opencode'
        prompt = 'x'
        """);
    lok.run("run", "mine").exits(1).says("is loaded by opencode", "lok trust");
    assertThat(lok.path("../opencode.ran")).doesNotExist();
  }

  @Test
  void aCommandsUseOfATrustedWorkflowIsNoConsentToTheRest() {
    lok.file(
        ".lok/workflows/explain.toml",
        "steps = [{ name = 'a', backend = 'opencode', prompt = 'x' }]");
    lok.run("trust").exits(0);
    lok.run("explain").exits(0);
    lok.file(PLUGIN, "a").run("explain").exits(2).says("is loaded by opencode");
  }

  @Test
  void doctorAsksForTheStatusElsewhere() {
    lok.file(PLUGIN, "a").run("doctor").says("is loaded by opencode");
    assertThat(lok.read("../opencode.ran").strip()).isEqualTo(lok.path("~/").toString());
  }
}
