package dev.lok.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Checks how `ask` tells a new user whom it asks, and how `init` lets them choose.
class ChoosingDefaultsTest extends ScenarioTest {
  private static final String NOTICE = "Asking every backend found";

  @BeforeEach
  void installClis() {
    lok.tool("claude", "echo '{\"result\":\"Hi.\"}'")
        .tool("gemini", "echo '{\"response\":\"Hi.\"}'")
        .tool("grok", "echo Hi.");
  }

  @Test
  void askNamesTheBackendsOnlyAtATerminal() {
    assertThat(lok.run("ask", "one").exits(0).err()).doesNotContain(NOTICE);
    lok.onTerminal().run("ask", "two").says(NOTICE + ": claude, gemini.", "-b claude", "lok init");
    lok.file("lok.toml", "").run("ask", "three").says("under [defaults] in lok.toml");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-q", "--json", "--dry-run", "--backend=claude,gemini"})
  void askSaysNothingWith(String flag) {
    assertThat(lok.onTerminal().run("ask", flag, "one").exits(0).err()).doesNotContain(NOTICE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"defaults.backends = ['claude', 'gemini']", "backends.gemini.enabled = false"})
  void askSaysNothingWithChosenDefaultsOrOneBackend(String config) {
    assertThat(lok.config(config).onTerminal().run("ask", "one").exits(0).err())
        .doesNotContain(NOTICE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2           | gemini
          grok, 1 1   | grok claude
          ''          | claude gemini
          """)
  void initWritesAChoiceThatNeedsNoTrust(String typed, String chosen) {
    lok.onTerminal().stdin(typed + "\n").run("init").exits(0).says("grok (untried");
    List<String> asked =
        lok.run("ask", "--json", "one").exits(0).step("ask").get("answers").items().stream()
            .map(answer -> answer.get("backend").string())
            .toList();
    assertThat(asked).containsExactly(chosen.split(" "));
    assertThat(lok.run("ask", "two").exits(0).err()).doesNotContain(NOTICE);
  }

  @Test
  void initTrustsNothingButTheChoice() {
    lok.file(".gemini/settings.json", "{\"hooks\": {}}");
    lok.onTerminal().stdin("2 3\n").run("init").exits(0);
    lok.run("ask", "-y", "one").exits(2).says("is loaded by gemini");
  }

  @Test
  void initAsksAgainAfterAWrongAnswer() {
    lok.onTerminal().stdin("4\n1\n").run("init").says("`4` is not on the list");
    assertThat(lok.read("lok.toml")).contains("\n[defaults]\nbackends = [\"claude\"]\n");
  }

  @Test
  void initChoosesNothingWithoutATerminal() {
    lok.stdin("1\n").run("init").exits(0).stderr("");
    assertThat(lok.read("lok.toml")).doesNotContain("\n[defaults]");
  }

  @Test
  void initChoosesNothingAtTheEndOfInput() {
    lok.onTerminal().stdin("").run("init").exits(0);
    assertThat(lok.read("lok.toml")).doesNotContain("\n[defaults]");
  }

  @Test
  void initAsksNothingIfItCannotWriteTheAnswer() {
    lok.file("lok.toml", "").onTerminal();
    assertThat(lok.run("init").exits(2).err()).contains("already exists").doesNotContain("Which");
  }
}
