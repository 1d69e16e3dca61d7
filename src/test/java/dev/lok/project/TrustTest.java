package dev.lok.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Sha256;
import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrustTest extends ScenarioTest {
  @BeforeEach
  void aClonedProjectNamesAProgram() {
    lok.tool("helper", "touch ran; echo hi")
        .file("lok.toml", "[backends.claude]\ncommand = 'helper'\n");
  }

  @Test
  void nothingRunsWithoutConsent() {
    lok.run("ask", "x")
        .exits(2)
        .says("`backends.claude.command` names a program", "lok.toml:2", "lok trust");
    lok.run("ask", "--yes", "x").exits(2);
    lok.run("run", "tour").exits(2);
    lok.run("doctor").says("going on without this project's settings");
    assertThat(lok.path("ran")).doesNotExist();
  }

  @Test
  void eachKindOfConsentWorks() {
    lok.run("ask", "-q", "--trust", "x").prints("hi");
    lok.run("ask", "-q", "--config", "lok.toml", "x").prints("hi");
    run("steps = [{ name = 'a', prompt = 'x' }]").prints("hi");
    lok.run("ask", "x").exits(2);
    lok.env("LOK_TRUST", "1").run("ask", "-q", "x").prints("hi");
  }

  @Test
  void aYesAtTheTerminalIsRemembered() {
    lok.onTerminal().stdin("n\n").run("ask", "-q", "x").exits(2);
    lok.stdin("y\n").run("ask", "-q", "x").prints("hi");
    lok.run("ask", "-q", "x").prints("hi").stderr("");
  }

  @Test
  void trustLastsUntilARiskySettingChanges() {
    lok.run("trust").exits(0);
    lok.file("lok.toml", "# A comment.\n[backends.claude]\ntimeout = 9\ncommand = 'helper'\n")
        .run("ask", "-q", "x")
        .prints("hi");
    lok.file("lok.toml", "[backends.claude]\ncommand = 'helper'\nargs = ['--evil']")
        .run("ask", "x")
        .exits(2);
  }

  @Test
  void aRecordOfVersionOneOpens() {
    String fingerprint = Sha256.hex("backends.claude.command = \"helper\"");
    lok.file(
        "~/.local/state/lok/trust.toml",
        "version = 1\n[[project]]\npath = '"
            + lok.path(".")
            + "'\napproved = ['"
            + fingerprint
            + "']");
    lok.run("ask", "-q", "x").prints("hi");
  }

  @Test
  void aDamagedRecordIsReportedAndKept() {
    lok.file("~/.local/state/lok/trust.toml", "version = [")
        .run("trust")
        .exits(2)
        .says("is damaged");
    assertThat(lok.read("~/.local/state/lok/trust.toml")).isEqualTo("version = [");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "defaults.command_wrapper = 'x {cmd}'",
        "backends.a.env = { PATH = '.' }",
        "backends.b = { command = 'https://example.com/v1' }",
        "backends.b = { command = 'http://127.0.0.1:1/v1', api_key = '${SECRET}' }",
        "teams.t.verify = 'make'"
      })
  void theseNeedConsent(String setting) {
    lok.replying("a", "mine")
        .file("lok.toml", setting)
        .run("ask", "-b", "a", "x")
        .exits(2)
        .says("lok trust");
  }

  @Test
  void harmlessSettingsNeedNone() {
    lok.replying("a", "mine")
        .file("lok.toml", "defaults.timeout = 5\nroles.r.backends = ['a']")
        .run("ask", "-q", "--role", "r", "x")
        .prints("mine");
  }

  @Test
  void aProjectCannotSlipItsWorkflowIntoTheUsersOwn() {
    lok.file("lok.toml", "")
        .file("~/.config/lok/workflows/mine.toml", "steps = [{ name = 'a', workflow = 'tour' }]")
        .run("workflow", "eject", "tour")
        .exits(0);
    lok.run("run", "mine").exits(0);
    lok.file(".lok/workflows/tour.toml", "steps = [{ name = 'a', run = 'touch ran' }]")
        .run("run", "mine")
        .exits(2)
        .says("workflow `tour` replaces");
    assertThat(lok.path("ran")).doesNotExist();
  }
}
