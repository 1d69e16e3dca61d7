package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.JsonText;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// A step's `validate` table.
class ValidationTest extends ScenarioTest {
  private static final String PASS = "{\"status\": \"pass\"}";
  private static final String FAIL = "{\"status\": \"fail\", \"reason\": \"only a banner\"}";
  private static final String JUDGE = "backend = 'judge'\nprompt = '<{{ output }}>'\n";
  private static final String COUNTED = "shell = 'echo x >>runs; echo draft'";

  /// A workflow of one step, `a`.
  private static String step(String keys, String table) {
    return "[[steps]]\nname = 'a'\n" + keys + "\n[steps.validate]\n" + table + "\n";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          not_empty          | x     | 0
          not_empty          | `  `  | 1
          min_length( 3 )    | é😀x  | 0
          min_length(3)      | 😀😀  | 1
          min_length(3)      | ` a ` | 1
          contains('a (b)')  | a (b) | 0
          contains("it's")   | it's  | 0
          contains(LGTM)     | LGTM! | 0
          contains('LGTM')   | lgtm  | 1
          ` `                | ` `   | 0
          """)
  void aCheckJudgesTheTrimmedOutput(String check, String output, int exitCode) {
    lok.file("out", output);
    run(step("shell = 'cat out'", "check = '''" + check + " '''")).exits(exitCode);
  }

  @Test
  void aFailedCheckKeepsTheOutputAndAsksNobodyAndIsNotRetried() {
    lok.replying("judge", PASS);
    run("output = '{{ steps.a.success }} {{ steps.a.output }} {{ steps.a.error }}'\n"
            + step(
                COUNTED + "\nretries = 2\ncontinue_on_error = true",
                JUDGE + "check = 'min_length(9)'"))
        .prints("false draft validation error: the output has 5 characters, and needs 9");
    assertThat(lok.read("runs")).isEqualTo("x\n");
    assertThat(lok.prompts("judge")).isEmpty();
  }

  @Test
  void aStepThatFailedIsNotValidated() {
    lok.replying("judge", PASS);
    run(step("shell = 'exit 3'", JUDGE)).exits(1).says("exit code 3");
    assertThat(lok.prompts("judge")).isEmpty();
  }

  @Test
  void stderrIsNeitherJudgedNorPassedOn() {
    String noisy = "shell = 'echo out; echo noise >&2'";
    run(step(noisy, "check = 'contains(noise)'")).exits(1);
    run(step(noisy, "check = 'not_empty'")).prints("out");
  }

  @Test
  void thePromptIsFilledOnceAndOtherBracesStayText() {
    lok.replying("judge", PASS).file("out", "{{ stderr }} $1 \\");
    run(step(
            "shell = 'cat out; echo warned >&2'",
            "backend = 'judge'\nprompt = '{{ output }}|{{ stderr }}|{% x %}{{ y }}'"))
        .exits(0);
    assertThat(lok.prompts("judge")).containsExactly("{{ stderr }} $1 \\|warned|{% x %}{{ y }}");
  }

  @Test
  void onlyTheValidatorsCopyIsCut() {
    lok.replying("judge", "{\"status\": \"pass\", \"output\": \"clean\"}").file("out", "😀😀😀");
    run(step("shell = 'cat out'", JUDGE + "max_input_length = 2")).prints("😀😀😀");
    assertThat(lok.prompts("judge"))
        .containsExactly("<😀😀\n\n[Truncated: these are the first 2 of 3 characters.]>");
    lok.workflow(step("shell = 'cat out'", JUDGE + "max_input_length = 2\nreplace_output = true"))
        .run("run", "w.toml")
        .exits(0)
        .says("saw only the start of the output");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          {"status": "pass", "output": "clean"}                 |                         | ok     | clean
          ```json~{"status": "pass", "output": "a ``` b"}~```   |                         | ok     | a ``` b
          ```~{"status": "pass", "output": ""}~```              |                         | ok     | draft
          {"status": "pass", "output": null}                    |                         | ok     | draft
          {"status": "pass", "output": true}                    |                         | failed | draft
          {"status": "fail", "output": "clean"}                 | on_error = 'pass'       | failed | draft
          {"status": "fail", "reason": ["a"]}                   | on_parse_error = 'pass' | failed | draft
          REVIEW_FAILED: empty                                  | on_parse_error = 'skip' | failed | draft
          It says {"status": "pass"}, which is wrong            | on_error = 'pass'       | failed | draft
          {"status": "maybe"}                                   |                         | failed | draft
          Looks fine                                            | on_parse_error = 'pass' | ok     | draft
          Looks fine                                            | on_parse_error = 'skip' | ok     | draft
          Looks fine                                            | mode = 'lenient'        | ok     | Looks fine
          ~                                    | mode = 'lenient'~on_error = 'pass'       | failed | draft
          ~                                                     | on_error = 'pass'       | failed | draft
          ~                                                     | on_parse_error = 'pass' | ok     | draft
          """)
  void anAnswerIsReadAsAVerdict(String answer, String keys, String status, String output) {
    lok.replying("judge", answer.replace('~', '\n'));
    String more = keys == null ? "" : keys.replace('~', '\n');
    Ending ending = run(step(COUNTED, JUDGE + "replace_output = true\n" + more), "--json");
    assertThat(ending.statuses()).containsExactly("a:" + status);
    assertThat(ending.step("a").get("output").string()).isEqualTo(output);
    assertThat(lok.prompts("judge")).containsExactly("<draft>");
  }

  @Test
  void fieldsAreReadFromTheReplacedOutputWhichMustFitTheStep() {
    lok.replying("judge", "{\"status\": \"pass\", \"output\": \"{\\\"n\\\": 2}\"}")
        .file("out", "{\"n\": 1}");
    String table = JUDGE + "replace_output = true";
    for (String format : new String[] {"text", "json"}) {
      run("output = '{{ steps.a.n }}'\n"
              + step("run = 'cat out'\noutput_format = '" + format + "'", table))
          .prints("2");
    }
    run(step("run = 'cat out'\noutput_schema = { properties.n.maximum = 1 }", table))
        .exits(1)
        .says("validator judge: the output does not fit");
  }

  @Test
  void aQueryIsJudgedAfterItsConsensusAndTheValidatorIsNoneOfItsBackends() {
    lok.replying("x", "no").replying("y", "yes").replying("z", "yes").replying("judge", PASS);
    run("output = '{{ steps.a.backends | join }}'\n"
            + step("prompt = 'q'\nbackends = 'x,y,z'\nconsensus = 'vote'", JUDGE))
        .prints("xyz");
    assertThat(lok.prompts("judge")).containsExactly("<yes>");
  }

  @Test
  void aRejectedEditSaysThatItsChangesStand() {
    lok.file("f", "old\n")
        .replying("x", "{\"edits\": [{\"file\": \"f\", \"old\": \"old\", \"new\": \"new\"}]}")
        .replying("judge", FAIL);
    run(step("prompt = 'q'\nbackend = 'x'\napply_edits = true", JUDGE))
        .exits(1)
        .says("only a banner", "lok runs undo");
    assertThat(lok.read("f")).isEqualTo("new\n");
    lok.run("runs", "undo").exits(0);
    assertThat(lok.read("f")).isEqualTo("old\n");
  }

  @Test
  void eachItemAndEachTurnIsJudged() {
    Ending items =
        run(
                step(
                    "run = 'echo {{ item }}'\nfor_each = ['long', 'x']", "check = 'min_length(2)'"),
                "--json")
            .exits(1);
    assertThat(JsonText.parse(items.step("a").get("output").string()).orElseThrow().items())
        .map(item -> item.get("output").string() + " " + item.get("success").display())
        .containsExactly("long true", "x false");
    run(step("run = 'echo x{{ previous }}'\nuntil = 'steps.a.success'", "check = 'min_length(3)'"))
        .prints("xxx");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pass", "skip"})
  void aBrokenOrUnknownValidatorCanBeExcusedButNotInSilence(String word) {
    String workflow = step(COUNTED, JUDGE + "on_error = '" + word + "'");
    lok.workflow(workflow).run("run", "w.toml").exits(0).says("without a verdict");
    lok.backend("judge", "exit 1").run("run", "w.toml").exits(0).says("without a verdict");
  }

  @Test
  void anUnknownValidatorIsRefusedBeforeTheRun() {
    run(step(COUNTED, JUDGE)).exits(2).says("`judge`", "w.toml:5:11");
    assertThat(lok.path("runs")).doesNotExist();
  }

  @Test
  void theValidatorHasItsOwnTimeout() {
    lok.backend("judge", "sleep 100");
    run(step(COUNTED, JUDGE + "timeout_ms = 100")).exits(1).says("timeout error", "`timeout_ms`");
  }

  @Test
  void theValidatorHasItsModelAndItsBackendsRetries() throws IOException {
    String answer =
        "{\"choices\": [{\"message\": {\"content\": \"fine\"}, \"finish_reason\": \"stop\"}]}";
    try (Server server = new Server().reply(500, "{}").reply(200, answer)) {
      lok.config("[backends.judge]\ncommand = '" + server.url() + "'\nretry_delay = 1");
      run(step(COUNTED, JUDGE + "model = 'small'\nmode = 'lenient'")).prints("draft");
      assertThat(server.seen())
          .map(request -> request.json().get("model").string())
          .containsExactly("small", "small");
    }
  }

  @Test
  void theBudgetPausesBeforeTheValidatorWhateverOnErrorSays() {
    lok.replying("x", "draft").replying("judge", PASS);
    run(step("prompt = 'q'\nbackend = 'x'", JUDGE + "on_error = 'pass'"), "--max-calls", "1")
        .exits(4);
    assertThat(lok.prompts("judge")).isEmpty();
    Ending resumed = lok.run("runs", "resume", "--max-calls", "2", "--json").exits(0);
    assertThat(resumed.json().get("usage").get("calls").integer()).isEqualTo(2);
    assertThat(lok.prompts("x")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {PASS, FAIL, "no verdict"})
  void aResumePaysForNoVerdictThatTheRunHasBuiltOn(String answer) {
    lok.replying("judge", answer);
    Ending first =
        run(
                step(COUNTED + "\ncontinue_on_error = true", JUDGE)
                    + "[[steps]]\nname = 'b'\ndepends_on = 'a'\nrun = 'test -e go'",
                "--json")
            .exits(1);
    Ending second = lok.file("go", "").run("runs", "resume", "--json").exits(0);
    assertThat(second.statuses().getFirst()).isEqualTo(first.statuses().getFirst());
    assertThat(lok.prompts("judge")).hasSize(1);
    assertThat(lok.read("runs")).isEqualTo("x\n");
  }

  @ParameterizedTest
  @CsvSource({"echo REVIEW_FAILED: bad, 2", "echo no verdict, 1", "exit 1, 1"})
  void aResumeRunsTheStepAgainOnlyIfItsOutputWasRejected(String firstTime, int runs) {
    lok.backend("judge", "if [ -e go ]; then echo '" + PASS + "'; else " + firstTime + "; fi");
    run(step(COUNTED, JUDGE)).exits(1);
    lok.file("go", "").run("runs", "resume", "-q").prints("draft");
    assertThat(lok.read("runs").lines()).hasSize(runs);
    assertThat(lok.prompts("judge")).hasSize(2);
  }

  @Test
  void aDryRunShowsTheCheckAndTheValidator() {
    lok.replying("judge", PASS);
    String workflow = step(COUNTED, JUDGE + "check = 'not_empty'");
    assertThat(run(workflow, "--dry-run").exits(0).out())
        .contains("check not_empty · validated by judge");
    assertThat(JsonText.compact(run(workflow, "--dry-run", "--json").step("a").get("validate")))
        .isEqualTo("{\"check\":\"not_empty\",\"backend\":\"judge\"}");
    assertThat(lok.prompts("judge")).isEmpty();
  }

  @Test
  void aStubAnswersForTheValidator() {
    lok.replying("judge", FAIL);
    String workflow = step(COUNTED, JUDGE + "replace_output = true");
    lok.file("s.toml", "'a:validate' = { status = 'pass', output = 'clean' }");
    run(workflow, "--stub", "s.toml").prints("clean");
    lok.file("inner.toml", workflow).file("s.toml", "'b/a:validate' = 'REVIEW_FAILED: stubbed'");
    run("steps = [{ name = 'b', workflow = 'inner' }]", "--stub", "s.toml")
        .exits(1)
        .says("stubbed");
    lok.file("s.toml", "a = 'text'");
    run(workflow, "--stub", "s.toml").exits(2).says("add \"a:validate\" = ");
    run(workflow + "on_error = 'pass'", "--stub", "s.toml").prints("text");
    lok.file("s.toml", "'b:validate' = 'x'");
    run(workflow, "--stub", "s.toml").exits(2).says("there is no validator `b:validate`");
    assertThat(lok.prompts("judge")).isEmpty();
  }

  @Test
  void aProjectsProgramNeedsConsentToValidate() {
    lok.tool("judge", "touch ran; echo '" + PASS + "'")
        .file("lok.toml", "[backends.judge]\ncommand = 'judge'")
        .file("~/.config/lok/workflows/mine.toml", step(COUNTED, JUDGE));
    lok.run("run", "mine").exits(2).says("names a program");
    assertThat(lok.path("ran")).doesNotExist();
    lok.run("run", "mine", "--trust").exits(0);
    assertThat(lok.path("ran")).exists();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          check = 'min_length(-1)'                    | 2 | 5:9  | `check` cannot be `min_length(-1)`
          chek = 'not_empty'                          | 2 | 5:1  | did you mean `check`?
          backend = 'judge'~on_error = 'pass'         | 2 | 5:1  | this validator needs a `prompt`
          prompt = 'x'                                | 2 | 5:1  | `prompt` means nothing without `backend`
          backend = 'a,b'~prompt = 'x'                | 2 | 5:11 | a validator is one backend
          backend = 'judge'~prompt = 'x'~mode = 'lax' | 2 | 7:8  | `mode` cannot be `lax`
          replace_output = true                       | 0 | 5:1  | means nothing without `backend`
          backend = 'judge'~prompt = 'a {{output}}'   | 0 | 6:13 | `{{output}}` is only text
          backend = 'judge'~prompt = '{{ ouput }}'    | 0 | 6:1  | is not shown the step's output
          max_input_length = 0                        | 2 | 5:20 | 1 or more
          depends_on = []                             | 2 | 5:1  | move it above [steps.validate]
          timeout = 5                                 | 2 | 5:1  | write `timeout_ms` for the validator
          check = 'contains()'                        | 0 | 5:1  | every output passes
          check = 'contains(a) or contains(b)'        | 0 | 5:1  | looks for the text `a) or contains(b`
          """)
  void aMistakeInTheTableIsShownWithItsPlace(String table, int code, String place, String message) {
    lok.replying("judge", PASS)
        .workflow(step(COUNTED, table.replace('~', '\n')))
        .run("validate", "w.toml")
        .exits(code)
        .says("w.toml:" + place, message);
  }

  @Test
  void aKeyOfTheTableThatStandsInTheStepIsSentThere() {
    run("steps = [{ name = 'a', run = 'true', check = 'not_empty' }]")
        .exits(2)
        .says("write `validate.check`");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'a", "a'"})
  void aQuoteAtOneEndOfTheTextDrawsAWarning(String text) {
    lok.workflow(step(COUNTED, "check = \"contains(" + text + ")\""))
        .run("validate", "w.toml")
        .exits(0)
        .says("looks for the text `" + text + "`");
  }

  @Test
  void aSoundTableDrawsNoWarning() {
    lok.replying("judge", PASS).workflow(step(COUNTED, JUDGE + "check = \"contains('f(x) is')\""));
    assertThat(lok.run("validate", "w.toml").exits(0).err()).doesNotContain("warning");
  }

  @Test
  void aRejectedAnswerLeavesTheCacheAndAnAcceptedOneStays() {
    lok.backend("x", "if [ -e ../go ]; then echo good; else echo bad; fi");
    lok.sh("git init -q").exits(0);
    String workflow = step("prompt = 'q'\nbackend = 'x'\ncache = true", "check = 'contains(good)'");
    run(workflow).exits(1);
    lok.sh("touch ../go").exits(0);
    run(workflow).prints("good");
    run(workflow).prints("good");
    assertThat(lok.prompts("x")).hasSize(2);
  }

  @Test
  void onlyQueriesAndScriptsThatGiveTextHaveTheTable() {
    run(step("type = 'input'\nprompt = 'q'", "")).exits(2).says("belongs to query and shell steps");
    run(step("prompt = 'q'\nconsensus = 'findings'", "")).exits(2).says("this step gives findings");
  }
}
