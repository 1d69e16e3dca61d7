package dev.lok.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckingTest extends ScenarioTest {
  @Test
  void allProblemsAreShownAtOnceAndNothingRuns() {
    run("""
        [[steps]]
        name = "scan"
        shell = "touch ran"
        [[steps]]
        name = "fix"
        depends_on = ["scna"]
        promt = "x"
        """)
        .exits(2)
        .stdout("")
        .stderr(
            """
            error: there is no step `scna`
             --> w.toml:6:15
            6 | depends_on = ["scna"]
              |               ^^^^^^
            help: did you mean `scan`?
            error: unknown key `promt`
             --> w.toml:7:1
            7 | promt = "x"
              | ^^^^^
            help: did you mean `prompt`?
            """);
    assertThat(lok.path("ran")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          run = 'x', prompt = 'y'                         → a step of type shell cannot have `prompt`
          retries = 1                                     → this step has nothing to do
          type = 'qurey', prompt = 'x'                    → did you mean `query`?
          type = 'shell'                                  → this step needs `run`
          run = 'x', timeout = 'soon'                     → `timeout` has a value of the wrong kind
          run = 'x', if = 'steps.( nonsense'              → expected a name after the dot
          run = 'x', depends_on = ['b']                   → step `b` needs itself
          run = 'echo {{ item }}'                         → only in a step with `for_each`
          run = 'echo {{ a.output }}'                     → did you mean `steps.a.output`?
          run = 'echo {{ arg.1 }}'                        → argument 1 was not given
          run = 'echo {{ env.NOPE }}'                     → the variable NOPE is not set
          run = 'echo {{ ecosystem.name }}'               → this folder is in no ecosystem
          run = 'x', max_iterations = 2                   → means nothing without `until`
          run = 'x', for_each = '3'                       → `for_each` is not a list
          run = 'x', depends_on = 'a', min_deps_success = 2 → more than the 1 step
          run = 'x', output_schema = { type = 'objet' }   → not a usable JSON Schema
          prompt = 'x', backend = 'cluade'                → did you mean `claude`?
          prompt = 'x', backend = 'claude'                → npm install
          prompt = 'x', role = 'nope'                     → there is no role `nope`
          prompt = 'x', backend = 'a', role = 'b'         → cannot have both
          prompt = 'x'                                    → there is no backend to ask
          workflow = 'tuor'                               → did you mean `tour`?
          type = 'apply', source = 'steps.nope'           → there is no step `nope`
          prompt = 'x', verify = 'true'                   → this step applies none
          """)
  void isRefusedWithItsLineBeforeAnythingRuns(String keys, String message) {
    run("steps = [{ name = 'a', run = 'touch ran' },\n{ name = 'b', " + keys + " }]")
        .exits(2)
        .says(message, "w.toml:2:");
    assertThat(lok.path("ran")).doesNotExist();
  }

  @Test
  void aCycleIsSpelledOut() {
    run("steps = [{ name = 'hen', run = 'echo {{ steps.egg.output }}' }, { name = 'egg', depends_on = ['hen'], run = 'true' }]")
        .exits(2)
        .says("hen → egg → hen");
  }

  @Test
  void validateOnlyWarnsOfWhatThisMachineLacks() {
    lok.workflow(
            "steps = [{ name = 'a', backend = 'claude', prompt = '{{ arg.1 }}' }, { name = 'b', role = 'r', prompt = 'x' }]")
        .run("validate", "w.toml")
        .prints("✓ w is valid: 2 steps")
        .says("warning: backend `claude`", "warning: there is no role `r`");
  }

  @Test
  void aSmallBareTimeoutOnATypedQueryIsSeconds() {
    lok.backend("a", "sleep 0.3; echo ok");
    run("steps = [{ name = 'a', type = 'query', timeout = 100, prompt = 'x' }]")
        .prints("ok")
        .says("read as seconds");
    run("steps = [{ name = 'a', timeout = 100, prompt = 'x' }]")
        .exits(1)
        .says("no answer within 100ms");
  }

  @Test
  void argumentsComeByNameOrPositionAndKeepTheirDefaultsType() {
    String workflow =
        """
        output = "{{ args.file }} {{ args.deep }} {% if args.note %}{{ args.note }}{% else %}none{% endif %}"
        args.file = { required = true, description = "what to read" }
        args.deep = { default = true }
        args.note = {}
        steps = [{ name = "a", run = "true" }]
        """;
    run(workflow, "a.rs").prints("a.rs true none");
    run(workflow, "deep=false", "a.rs", "a note").prints("a.rs false a note");
    run(workflow).exits(2).says("needs the argument `file`: what to read");
    run(workflow, "a.rs", "deep=maybe").exits(2).says("argument `deep` cannot be `maybe`");
    run(workflow, "fiel=a.rs").exits(2).says("did you mean `file`?");
    assertThat(run(workflow, "--help").exits(0).out())
        .contains("Usage: lok run w.toml file=VALUE [deep=VALUE] [note=VALUE]", "what to read");
  }

  @Test
  void llmMuxCountsPositionsFromZero() {
    run("steps = [{ name = 'a', run = 'echo {{ args.arg0 }}' }]", "first")
        .prints("first")
        .stderr("");
  }

  @Test
  void aValueThatAnotherArgumentSparesIsNotRequired() {
    run(
            "steps = [{ name = 'a', run = \"echo {% if arg.1 == 'post' %}{{ env.TOKEN }}{{ args.to }}{% endif %}ok\" }]",
            "look")
        .prints("ok");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void filesSavedOnWindowsRunTheSame(String encoding) {
    lok.file(
            "w.toml",
            "\uFEFF[[steps]]\r\nname = 'a'\r\nrun = '''\r\necho é\r\n'''\r\n"
                .getBytes(Charset.forName(encoding)))
        .run("run", "-q", "w.toml")
        .prints("é");
  }

  @Test
  void theStatedLimitsHold() {
    run("#" + "x".repeat(16 << 20)).exits(2).says("limit of 16 MiB");
    run("a = " + "[".repeat(5000) + "]".repeat(5000)).exits(2).says("deep");
    for (int i = 0; i < 120; i++) {
      lok.file("n" + i + ".toml", "steps = [{ name = 'a', workflow = 'n" + (i + 1) + "' }]");
    }
    lok.run("run", "n0.toml").exits(2).says("deeper than the limit of 100");
  }
}
