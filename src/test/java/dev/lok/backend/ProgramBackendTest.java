package dev.lok.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;

class ProgramBackendTest extends ScenarioTest {
  private static final String CLAUDE_SAYS_OK =
      "echo '{\"type\":\"result\",\"subtype\":\"success\",\"is_error\":false,\"result\":\"ok\"}'";

  @Test
  void aPresetNeedsNoConfigAndTakesItsPromptOnStdin() {
    lok.tool("claude", "echo \"$@\" >args; cat >prompt; echo 'A banner line'; " + CLAUDE_SAYS_OK)
        .run("ask", "-q", "--", "--help me")
        .prints("ok");
    assertThat(lok.read("prompt")).isEqualTo("--help me");
    assertThat(lok.read("args"))
        .contains("--tools Read,Grep,Glob", "--strict-mcp-config", "--setting-sources user")
        .doesNotContain("help");
  }

  @Test
  void aLeadingSlashIsNotACommand() {
    lok.tool("claude", "cat >prompt; " + CLAUDE_SAYS_OK).run("ask", "-q", "/clear it").prints("ok");
    assertThat(lok.read("prompt")).doesNotStartWith("/").endsWith("/clear it");
  }

  @Test
  void oldArgumentsDoNotDoubleThePresets() {
    lok.tool("codex", "echo \"$@\" >args")
        .config("[backends.codex]\nargs = ['exec', '--json', '-s', 'read-only', '-q']")
        .run("ask", "x")
        .exits(1);
    assertThat(lok.read("args"))
        .isEqualTo("exec --json -s read-only --skip-git-repo-check --ephemeral -\n");
  }

  @Test
  void anyOtherProgramIsAFewLinesOfConfig() {
    lok.tool("other", "printf 'banner\\n{\"data\": {\"text\": \"%s %s\"}}' \"$1\" \"$2\"")
        .config(
            "[backends.other]\ncommand = 'other'\nprompt_flag = '--say'\nanswer = '$.data.text'")
        .run("ask", "-q", "hello")
        .prints("--say hello");
  }

  @Test
  void thinkingIsNoPartOfTheAnswer() {
    lok.replying("a", "<think>hm</think>\n\nyes").run("ask", "-q", "x").prints("yes");
  }

  @Test
  void aBackendCanUnsetAVariableAndDoctorSaysWhy() {
    lok.env("ANTHROPIC_API_KEY", "sk-made-up-key")
        .tool("claude", "echo \"${ANTHROPIC_API_KEY-unset}\" >key; " + CLAUDE_SAYS_OK);
    assertThat(lok.run("doctor").err())
        .contains("ANTHROPIC_API_KEY is set")
        .doesNotContain("sk-made-up-key");
    lok.config("[backends.claude]\nenv = { ANTHROPIC_API_KEY = false }")
        .run("ask", "-q", "x")
        .prints("ok");
    assertThat(lok.read("key")).isEqualTo("unset\n");
    lok.run("doctor").stderr("");
  }

  @Test
  void aProgramThatWaitsForASignInDoesNotHangTheRun() {
    lok.backend("a", "echo 'Please sign in at https://example.com/device'; sleep 600")
        .run("ask", "x")
        .exits(1)
        .says("auth error", "sign-in");
  }

  @Test
  void noMoreThanFourCallsRunAtOnce() {
    lok.backend(
        "a", "mkdir -p in; touch in/$$; ls in | wc -l >>counts; sleep 0.3; rm in/$$; echo ok");
    run("[[steps]]\nname = 's'\nfor_each = 'range(12)'\nprompt = '{{ item }}'").exits(0);
    assertThat(lok.read("counts").lines().map(String::strip).map(Integer::valueOf))
        .hasSize(12)
        .allMatch(count -> count <= 4)
        .anyMatch(count -> count > 1);
  }

  @Test
  void theTimeoutStartsWithTheCallAndNotInTheQueue() {
    lok.backend("a", "sleep 0.5; echo ok").config("concurrency = 1");
    run("[[steps]]\nname = 's'\nfor_each = 'range(7)'\ntimeout = '3s'\nprompt = '{{ item }}'")
        .exits(0);
  }

  @Test
  void agentsThatKeepCallingLokAreStopped() {
    lok.backend("a", "echo $LOK_DEPTH").env("LOK_DEPTH", "2").run("ask", "-q", "x").prints("3");
    lok.env("LOK_DEPTH", "3").run("ask", "x").exits(2).says("depth limit");
  }

  @Test
  void someoneWhoListsOneBackendIsNotGivenOthers() {
    lok.tool("claude", "touch asked")
        .replying("local", "mine")
        .run("ask", "-q", "x")
        .prints("mine");
    assertThat(lok.path("asked")).doesNotExist();
  }
}
