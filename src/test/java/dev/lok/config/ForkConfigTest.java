package dev.lok.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.process.Environment;
import dev.lok.scenario.ScenarioTest;
import dev.lok.toml.TomlText;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The config keys of the Rust lok's fork.
class ForkConfigTest extends ScenarioTest {
  private static final String ASK = "[[steps]]\nname = 'q'\nrole = 'r'\nprompt = 'x'\n";

  @Test
  void defaultRetriesApplyToEachBackendThatSetsNone() {
    var problems = new Diagnostics();
    String toml =
        """
        defaults = { max_retries = 3, retry_delay_ms = 20 }
        backends.codex = { max_retries = 1, retry_delay_ms = 7 }
        backends.gemini = { retry_timeout = false, retry_delay = 8, retry_delay_ms = 9 }
        """;
    Config config =
        ConfigReader.read(
            TomlText.parse(new SourceFile("lok.toml", toml)),
            new Environment(Path.of("/"), Map.of(), Clock.systemUTC()),
            problems);
    assertThat(config.backends())
        .extractingByKeys("claude", "codex", "gemini")
        .map(BackendSettings::retries)
        .containsExactly(
            new BackendSettings.Retries(3, Duration.ofMillis(20), true, true),
            new BackendSettings.Retries(1, Duration.ofMillis(7), true, false),
            new BackendSettings.Retries(3, Duration.ofMillis(8), true, false));
    assertThat(problems.list()).singleElement().matches(it -> it.message().contains("is not used"));
  }

  @Test
  void theDefaultTeamWinsOverMarkersAndLosesToTheFlag() {
    String workflow = "output = '{{ team }}'\nsteps = [{ name = 'a', run = 'true' }]";
    lok.file("marker", "").config("defaults.team = 'b'\nteams.a.detect = ['marker']\n[teams.b]");
    run(workflow).prints("b");
    run(workflow, "--team", "a").prints("a");
    lok.file("lok.toml", "defaults.team = 'c'");
    run(workflow).exits(2).says("there is no team `c`", "lok.toml:1:17");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'First'", "{ Fallback = {} }"})
  void firstAndFallbackAskInTurnUntilOneAnswers(String strategy) {
    lok.backend("broken", "exit 1").replying("a", "A").replying("b", "B");
    lok.config("[roles.r]\nbackends = ['broken', 'a', 'b']\nstrategy = " + strategy);
    run(ASK).prints("A");
    assertThat(lok.prompts("b")).isEmpty();
  }

  @Test
  void aTeamsParallelStrategyCountsSuccesses() {
    lok.backend("broken", "exit 1").replying("a", "A");
    lok.config("[roles.r]\nbackends = ['a', 'broken']\nstrategy = 'First'")
        .config("[teams.t.roles.r]\nstrategy = { Parallel = { min_success = 2 } }");
    run(ASK).prints("A");
    run(ASK, "--team", "t").exits(1).says("1 of 2 backends answered, and it needs 2");
  }

  @Test
  void aStrategysTimeoutReplacesOnlyTheDefaultOne() {
    lok.backend("slow", "sleep 0.5; echo slow")
        .backend("patient", "sleep 0.5; echo patient")
        .config("timeout = 100")
        .config("[roles.r]\nbackends = ['slow', 'patient']")
        .config("strategy = { Fallback = { timeout_secs = 0.05 } }");
    run(ASK).prints("patient");
    run(ASK + "timeout = '100s'").prints("slow");
  }

  @ParameterizedTest
  @ValueSource(strings = {"roles.r", "teams.t.roles.r"})
  void aLaterFileReplacesAStrategyWhole(String role) {
    lok.config("defaults.team = 't'\nteams.t.description = ''")
        .config(role + ".strategy = { Parallel = { min_success = 2 } }");
    assertThat(lok.run("roles").out()).contains("parallel, at least 2");
    for (String later : new String[] {".strategy = { Fallback = {} }", ".execution = 'fallback'"}) {
      assertThat(lok.file("lok.toml", role + later).run("roles").exits(0).stderr("").out())
          .contains("fallback")
          .doesNotContain("at least");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'Fastest'                          | 2 | `strategy` cannot be `Fastest`
          { Fallback = {}, Parallel = {} }   | 2 | `strategy` has a value of the wrong kind
          { Parallel = {} }                  | 2 | needs `min_success`
          'Parallel'                         | 2 | needs `min_success`
          { Parallel = { min_success = 0 } } | 2 | 1 or more
          { Parallel = { min_success = 3 } } | 2 | more than the 2 backends of this role
          { Fallback = { timeout = 1 } }     | 0 | did you mean `timeout_secs`?
          'First', execution = 'parallel'    | 0 | cannot have both `execution` and `strategy`
          """)
  void aMistakeInAStrategyIsShownWithItsPlace(String strategy, int code, String message) {
    lok.config("roles.r = { backends = ['claude', 'codex'], strategy = " + strategy + " }")
        .run("roles")
        .exits(code)
        .says(message, "lok.toml:1:");
  }
}
