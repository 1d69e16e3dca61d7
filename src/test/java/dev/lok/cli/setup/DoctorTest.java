package dev.lok.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lok.config.work.SandboxSettings;
import dev.lok.json.Json;
import dev.lok.process.ProcessRunner;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoctorTest extends ScenarioTest {
  @Test
  void missingBackendsShareOneLineOnceAnyIsReady() {
    lok.run("doctor").exits(3).shows("npm install -g opencode-ai");
    lok.tool("claude", "true");
    assertThat(lok.run("doctor").exits(0).out())
        .contains("- not installed: codex, gemini,")
        .doesNotContain("npm install");
    lok.run("doctor", "-v").shows("npm install -g opencode-ai");
    lok.config("defaults.backends = ['claude', 'codex']");
    lok.run("doctor").shows("npm install -g @openai/codex", "not installed: gemini,");
  }

  @Test
  void saysWhichBackendsCanEditAndRun() {
    lok.tool("claude", "true").tool("codex", "exit 1").tool("agy", "true").tool("grok", "true");
    lok.run("doctor")
        .shows(
            "Ready and asked by default: claude.",
            "Asked only if you choose them: agy, grok.",
            "Can edit files and run commands: claude, agy.",
            "May edit and run, if the program does: grok.");
    assertThat(backend("claude").get("access").texts()).containsExactly("read", "edit", "run");
    assertThat(backend("ollama").get("access").texts()).containsExactly("read");
    assertThat(backend("grok").get("access")).isEqualTo(Json.NULL);
  }

  /// gemini 0.72.0 logs this line only under `--debug`, and exits as if it were signed in.
  @Test
  void explainsThatGeminiRefusesAPersonalAccount() {
    lok.tool(
        "gemini",
        """
        case "$*" in *--debug*) echo 'Error authenticating: IneligibleTierError: This client is no \
        longer supported for Gemini Code Assist for individuals.' >&2;; esac; exit 42""");
    lok.run("doctor").exits(3).shows("no longer lets personal accounts use gemini", "-b agy");
    assertThat(backend("gemini").get("state").string()).isEqualTo("broken");
    lok.tool("gemini", "exit 42");
    assertThat(backend("gemini").get("state").string()).isEqualTo("ready");
  }

  @ParameterizedTest
  @CsvSource({"provider  model, ready", "No models available., broken", "3.14159, unchecked"})
  void piIsSignedInIfItListsAModel(String output, String state) {
    lok.tool("pi", "echo '" + output + "'");
    assertThat(backend("pi").get("state").string()).isEqualTo(state);
  }

  @Test
  void triesTheSandboxAndLeavesNothingBehind() {
    assumeTrue(ProcessRunner.whyCannotConfine().isEmpty());
    lok.file("../trial/.keep", "").env("TMPDIR", lok.path("../trial").toString());
    lok.run("doctor").shows("The sandbox works: it refused");
    assertThat(lok.path("../trial")).isDirectoryNotContaining("glob:**/lok-*");
    assertThat(lok.run("doctor", "--json").json().get("sandbox").display())
        .isEqualTo("{\"works\":true,\"mode\":\"auto\",\"problem\":null}");
    lok.config("sandbox.mode = 'off'").run("doctor").shows("your config turns it off");
  }

  @ParameterizedTest
  @CsvSource({"AUTO, can write wherever you can", "REQUIRED, no agent can work"})
  void saysWhatABrokenSandboxMeans(SandboxSettings.Mode mode, String meaning) {
    var report = new DoctorReport(List.of(), mode, "it is old");
    assertThat(report.lines(false).getLast().text()).contains("because it is old.", meaning);
    assertThat(report.toJson().get("sandbox").get("works").isTrue()).isFalse();
  }

  private Json backend(String name) {
    return lok.run("doctor", "--json").json().get("backends").items().stream()
        .filter(backend -> backend.get("name").string().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
