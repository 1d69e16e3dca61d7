package dev.lok.secret;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Where a key must not turn up, and where it must.
class KeysTest extends ScenarioTest {
  private static final String CORE = "4f1c9a7e";
  private static final String KEY = "dummy-" + CORE + "52b03d68";
  private static final String TOKEN = "ghp_" + CORE.repeat(4);
  private static final String PRINT_THEN_USE =
      """
      steps = [{ name = 'a', run = 'echo x >>ran; printf "<%s>" "$SHOP_API_KEY"; printf "%s" "$SHOP_API_KEY" >&2' },
               { name = 'b', depends_on = 'a', run = 'test -e ready && printf %s {{ steps.a.stdout }}{{ steps.a.stderr }} >got' }]
      """;

  @BeforeEach
  void aKey() {
    lok.env("SHOP_API_KEY", KEY);
  }

  private void assertNotStored() {
    lok.sh("grep -rla " + CORE + " ~/.local ~/.cache").stdout("");
  }

  private void assertNotReported() {
    for (String command :
        List.of("runs show", "runs show --json", "runs list --json", "report", "report --html")) {
      assertThat(lok.run(command.split(" ")).exits(0).out()).doesNotContain(CORE, "<*");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {KEY, CORE + "!", "a\"b\\" + CORE + "'c d", "first\n" + CORE + "-second"})
  void aResumedRunGetsTheKeyThatTheJournalDoesNotHold(String key) {
    lok.env("SHOP_API_KEY", key);
    assertThat(run(PRINT_THEN_USE.replace("<%s>", "[%s]")).exits(1).err()).doesNotContain(CORE);
    assertNotStored();
    lok.file("ready", "").run("runs", "resume").exits(0);
    assertThat(lok.read("got")).isEqualTo("[" + key + "]" + key);
    assertThat(lok.read("ran")).hasLineCount(1);
    assertNotStored();
    assertNotReported();
    assertThat(lok.run("runs", "show").out()).contains("[***]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "another-dummy-key"})
  void aResumePausesIfThePrintedKeyHasChanged(String now) {
    run(PRINT_THEN_USE).exits(1);
    lok.file("ready", "").env("SHOP_API_KEY", now);
    lok.run("runs", "resume").exits(4).says("step `a` held SHOP_API_KEY", "--from a");
    assertThat(lok.read("ran")).hasLineCount(1);
    assertThat(lok.path("got")).doesNotExist();
    lok.run("runs", "resume", "--from", "a").exits(0);
    assertThat(lok.read("got")).isEqualTo("<" + now + ">" + now);
  }

  @Test
  void aPausedRunGoesOnOnceTheKeyIsBack() {
    run(PRINT_THEN_USE).exits(1);
    lok.file("ready", "").env("SHOP_API_KEY", "").run("runs", "resume").exits(4);
    lok.env("SHOP_API_KEY", KEY).run("runs", "resume").exits(0);
    assertThat(lok.read("ran")).hasLineCount(1);
  }

  @Test
  void aFailureThatTheRunWentPastKeepsWhatItPrinted() {
    Ending first =
        run(
            """
        steps = [{ name = 'a', continue_on_error = true, run = 'set -x; test -z "$SHOP_API_KEY"' },
                 { name = 'b', depends_on = 'a', run = 'test -e ready && echo {{ steps.a.stderr }}' }]
        """);
    assertThat(first.exits(1).err()).contains("test -z ***").doesNotContain(CORE);
    assertNotStored();
    assertThat(lok.file("ready", "").run("runs", "resume", "-q").exits(0).out())
        .contains("test -z " + KEY);
  }

  @Test
  void aKeyInAStepsEnvOrInTheConfigIsOneToo() {
    lok.env("SHOP_API_KEY", "")
        .config(
            "[backends.h]\ncommand = 'http://127.0.0.1:9/v1'\nmodel = 'm'\napi_key = '"
                + KEY
                + "'");
    run(
            """
        steps = [{ name = 'a', env.DB_PASSWORD = 'pw-4f1c9a7e', run = 'echo $DB_PASSWORD' },
                 { name = 'b', run = 'test -e ready && echo {{ steps.a.output }} {{ arg.1 }}' }]
        """,
            KEY)
        .exits(1);
    assertNotStored();
    String config = lok.read("~/.config/lok/lok.toml");
    lok.file("~/.config/lok/lok.toml", "")
        .run("runs", "resume")
        .exits(2)
        .says("a key from the config");
    lok.file("~/.config/lok/lok.toml", config).file("ready", "");
    lok.run("runs", "resume", "-q").prints("pw-" + CORE + " " + KEY);
  }

  @Test
  void aKeyThatItemsPrintIsHiddenInItsJsonFormToo() {
    lok.env("SHOP_API_KEY", "a\"" + CORE + "\\b");
    run("steps = [{ name = 'a', for_each = [1], run = 'printf %s \"$SHOP_API_KEY\"' }]").exits(0);
    assertNotStored();
  }

  @Test
  void anErrorDoesNotShowTheStartOfALongKey() {
    lok.env("SHOP_API_KEY", KEY.repeat(5));
    Ending ending =
        run(
            "steps = [{ name = 'a', run = 'echo $SHOP_API_KEY' }, { name = 'b', run = 'echo {{ steps.a.field }}' }]");
    assertThat(ending.exits(1).err()).contains("\"***…\"").doesNotContain(CORE);
    assertNotStored();
  }

  @Test
  void anUnknownKeyIsHiddenByItsShapeInReportsAndErrors() {
    lok.file("token", TOKEN);
    assertThat(run("steps = [{ name = 'a', run = 'cat token; false' }]").exits(1).err())
        .doesNotContain(CORE);
    assertNotReported();
  }

  @Test
  void aReportHidesAKeyThatWasStoredBeforeItWasKnown() {
    lok.env("SHOP_API_KEY", "").file("key", KEY);
    run("steps = [{ name = 'a', run = 'cat key' }]").prints(KEY);
    lok.env("SHOP_API_KEY", KEY);
    assertNotReported();
  }

  @Test
  void theLogAndTheSummaryOfGitHubActionsHoldNoKey() {
    lok.env("GITHUB_ACTIONS", "true").env("GITHUB_STEP_SUMMARY", "summary");
    assertThat(run("steps = [{ name = 'a', run = 'echo is $SHOP_API_KEY' }]").exits(0).err())
        .doesNotContain(CORE);
    assertThat(lok.read("summary")).contains("is ***");
  }

  @Test
  void anAnswerWithAShortKeyIsNeitherCachedNorStored() {
    lok.env("SHOP_API_KEY", CORE + "!").replying("m", "it is " + CORE + "!");
    lok.sh("git init -q; git commit -q --allow-empty -m one").exits(0);
    lok.run("ask", "x").exits(0);
    assertNotStored();
    lok.env("SHOP_API_KEY", "").run("ask", "x").exits(0);
    lok.run("ask", "x").says("cached");
  }

  @Test
  void aPostedCommentOrReportHoldsNoKey() {
    lok.file("token", TOKEN)
        .tool(
            "gh",
            "cat >>posted; echo '{\"url\": \"https://github.com/o/r/pull/7\", \"comments\": []}'")
        .sh("git init -q; git remote add origin git@github.com:o/r.git")
        .exits(0);
    run("""
        steps = [{ name = 'a', run = 'echo is $SHOP_API_KEY or $(cat token)' },
                 { name = 'b', type = 'post', to = 'pr', of = '7', body = '{{ steps.a.output }}' }]
        """)
        .exits(0);
    assertThat(lok.read("posted")).contains("is *** or ***");
    lok.run("report", "--pr", "7").exits(0);
    assertThat(lok.read("posted")).doesNotContain(CORE);
  }

  @Test
  void reasoningRecordsHoldNoKey() {
    lok.file("f", "bug\n")
        .file(
            "answer",
            "It needs " + KEY + " now.\n~~~diff\n--- a/f\n+++ b/f\n@@ -1 +1 @@\n-bug\n+fix\n~~~")
        .sh("git init -q; git add f; git commit -qm one")
        .exits(0);
    lok.run("arf", "init").exits(0);
    run("steps = [{ name = 'a', run = 'cat answer' }, { name = 'b', type = 'apply', source = 'steps.a' }]")
        .exits(0);
    lok.run("arf", "record", "--what", "Use " + KEY, "--why", "Not " + TOKEN).exits(0);
    assertThat(lok.sh("git log -p arf").out())
        .contains("It needs *** now", "Use ***")
        .doesNotContain(CORE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "api_key: \"%s\"",
        "api_key = %s",
        "api_key \"%s\"",
        "api_key %s",
        "api_key = “%s”",
        "api_key = \"%s",
        "api_key == '%s'",
        "api_key =\n\"%s\"",
        "\"apiKey\": \"%s\",",
        "api_key = \"two %s\" x",
        "export OPENAI_API_KEY=%s",
        "args = [\"--api-key\", \"%s\"] x",
        "args = \"--token %s\" x",
        "header = \"Authorization: Bearer %s\" x",
        "command = \"https://me:%s@host\" x",
        "api_key = 1%s"
      })
  void aKeyOnAConfigLineThatDoesNotParseIsMasked(String line) {
    lok.env("SHOP_API_KEY", "").config("[backends.hosted]\n" + line.replace("%s", KEY));
    Ending ending = lok.run("backends", "--json").exits(2).says("invalid TOML");
    assertThat(ending.err() + ending.out()).doesNotContain(CORE, "dummy");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "api_key = \"${MY_KEY}\"",
        "max_tokens = 4000",
        "prompt = \"Name the key idea: be brief\"",
        "fatal: could not read Password for 'https://host'",
        "api_key_env = \"MY_KEY\""
      })
  void whatIsNoKeyStaysLegible(String line) {
    assertThat(Secrets.maskSettings(line)).isEqualTo(line);
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "It reads /proc")
  void aKeyPastedIntoAScriptIsNotInTheShellsArguments() {
    run("steps = [{ name = 'a', run = 'cat /proc/$$/cmdline >seen; echo {{ env.SHOP_API_KEY | raw }}' }]")
        .prints(KEY);
    assertThat(lok.read("seen")).contains("-c").doesNotContain(CORE);
  }

  @Test
  void aWrapperGetsAKeyOnStdinAndTheScriptKeepsItsOwnInput() {
    lok.tool("wrap", "echo \"$*\" >>arguments; exec env -i PATH=\"$PATH\" \"$@\"")
        .config("[defaults]\ncommand_wrapper = 'wrap {cmd}'");
    Ending ending =
        run(
            """
        [[steps]]
        name = "a"
        env.OWN = "{{ env.SHOP_API_KEY }}"
        stdin = "fed\\nin"
        run = '''
        printf '%s|' "$OWN" {{ env.SHOP_API_KEY }} {{ arg.1 }}
        cat
        '''
        """,
            "it's\n$(no) \\n");
    assertThat(ending.prints(KEY + "|" + KEY + "|it's\n$(no) \\n|fed\nin").err())
        .doesNotContain("warning");
    assertThat(lok.read("arguments")).contains("sh -c").doesNotContain(CORE);
  }

  @Test
  void aWrapperThatDropsStdinDrawsAWarning() {
    lok.config("[defaults]\ncommand_wrapper = '{cmd} </dev/null'");
    run("steps = [{ name = 'a', run = 'echo {{ env.SHOP_API_KEY }}' }]")
        .prints(KEY)
        .says("warning", "SHOP_API_KEY shows in the process list");
  }

  @Test
  void aBackendThatTakesItsPromptAsAnArgumentDrawsAWarning() {
    lok.tool("m", "echo ok").config("[backends.m]\ncommand = 'm'\nprompt_via = 'arg'");
    assertThat(lok.run("ask", "plain").exits(0).err()).doesNotContain("warning");
    lok.run("ask", "use " + KEY).exits(0).says("SHOP_API_KEY shows in the process list");
  }
}
