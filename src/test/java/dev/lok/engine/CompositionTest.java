package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompositionTest extends ScenarioTest {
  @Test
  void forEachKeepsItemOrderThoughQueriesRunSideBySide() {
    lok.backend(
        "a",
        "case $prompt in 0*) until [ -e second ]; do sleep 0.02; done;; *) touch second;; esac; echo $prompt");
    run("steps = [{ name = 'a', for_each = ['x', 'y'], prompt = '{{ index }}{{ item }}' }]")
        .prints(
            "[{\"index\":0,\"item\":\"x\",\"output\":\"0x\",\"success\":true},{\"index\":1,\"item\":\"y\",\"output\":\"1y\",\"success\":true}]");
  }

  @Test
  void shellItemsRunOneAtATime() {
    run("steps = [{ name = 'a', for_each = '[1, 2]', run = 'echo +{{ item }} >>log; sleep 0.1; echo -{{ item }} >>log' }]")
        .exits(0);
    assertThat(lok.read("log")).isEqualTo("+1\n-1\n+2\n-2\n");
  }

  @Test
  void anEmptyListSucceeds() {
    run("steps = [{ name = 'none', run = 'true' }, { name = 'a', for_each = 'steps.none.output | lines', run = 'false' }]")
        .prints("[]");
  }

  @Test
  void aFailedItemFailsTheStepButNotTheOtherItems() {
    String step = "[[steps]]\nname = 'a'\nfor_each = [1, 0]\nrun = 'exit {{ item }}'\n";
    run(step).exits(1).says("1 of 2 items failed: [0] \"1\": exit code 1");
    run("output = \"{{ steps.a.output | map(attribute='success') }}\"\n"
            + step
            + "continue_on_error = true")
        .prints("[false,true]");
  }

  @Test
  void aConditionOnTheItemPicksItems() {
    run("output = \"{{ steps.a.output | map(attribute='index') }}\"\nsteps = [{ name = 'a', for_each = [5, 1, 7], if = 'item > 2', run = 'true' }]")
        .prints("[0,2]");
  }

  @Test
  void untilSeesThePreviousTurn() {
    run("steps = [{ name = 'a', run = 'echo {{ previous }}x', until = \"steps.a.output == 'xxx'\" }]")
        .prints("xxx");
  }

  @Test
  void runningOutOfTurnsIsAFailure() {
    run("steps = [{ name = 'a', run = 'echo x >>turns', until = 'false' }]")
        .exits(1)
        .says("did not hold after 5 turns");
    assertThat(lok.read("turns")).hasLineCount(5);
  }

  @Test
  void untilCanWaitForSuccess() {
    run("steps = [{ name = 'a', run = 'echo x >>n; [ $(wc -l <n) = 3 ] && echo up', until = 'steps.a.success' }]")
        .prints("up");
  }

  @Test
  void aWorkflowRunsAnotherWithArguments() {
    lok.file(
        ".lok/workflows/greet.toml",
        "output = '{{ steps.a.output }}!'\nargs.who.required = true\nargs.list.default = []\nsteps = [{ name = 'a', run = 'echo {{ args.who }} {{ args.list | length }}' }]");
    Ending ending =
        run(
                "steps = [{ name = 'call', workflow = 'greet', args = { who = '{{ arg.1 }}', list = [1, 2] } }]",
                "{{ 1 }}",
                "--json")
            .exits(0);
    assertThat(ending.json().get("output").string()).isEqualTo("{{ 1 }} 2!");
    assertThat(ending.step("call").get("steps").get(0).get("name").string()).isEqualTo("a");
    run("steps = [{ name = 'call', workflow = 'greet' }]")
        .exits(2)
        .says("needs the argument `who`", "w.toml:1");
  }

  @Test
  void aFailureInsideNamesTheInnerStep() {
    lok.file("inner.toml", "[[steps]]\nname = 'deep'\nrun = 'exit 4'");
    run("steps = [{ name = 'call', workflow = 'inner' }]")
        .exits(1)
        .says(
            "step `call` failed: shell error: step `deep` of `inner`: exit code 4", "inner.toml:2");
  }

  @Test
  void aTimeoutCoversTheWholeInnerWorkflow() {
    lok.file("inner.toml", "steps = [{ name = 'a', run = 'echo $$ >pid; exec sleep 600' }]");
    run("steps = [{ name = 'call', workflow = 'inner', timeout = '2s' }]")
        .exits(1)
        .says("did not end within 2.0s");
    assertThat(lok.isRunning("pid")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"extends = 'w'", "steps = [{ name = 'a', workflow = 'w' }]"})
  void aCycleAmongWorkflowsIsRefused(String other) {
    lok.file("other.toml", other);
    run("steps = [{ name = 'a', workflow = 'other' }]").exits(2).says("w → other → w");
  }

  @Test
  void extendsReplacesAStepInItsPlace() {
    lok.file(
        ".lok/workflows/base.toml",
        "args.x.default = 'd'\nsteps = [{ name = 'a', run = 'echo base' }, { name = 'b', run = 'echo {{ steps.a.output }} {{ args.x }}' }]");
    run("extends = 'base'\nsteps = [{ name = 'a', run = 'echo child' }]").prints("child d");
  }

  @Test
  void stubsAnswerForModelsAndShellStepsRunForReal() {
    lok.replying("a", "real").file("answers.toml", "q = { verdict = 'canned' }");
    String workflow =
        "steps = [{ name = 'q', backend = 'absent', prompt = 'go' }, { name = 's', run = 'echo {{ steps.q.verdict }}' }]";
    run(workflow, "--stub", "answers.toml").prints("canned");
    lok.file("answers.toml", "qq = 'x'");
    run(workflow, "--stub", "answers.toml")
        .exits(2)
        .says("there is no step `qq`", "has no answer for step `q`");
    assertThat(lok.prompts("a")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          { text = 'long', title = 'Fix it' } | Fix it
          { text = 'long', files = ['a.py', 'b.py'] } | a.py, b.py
          { os = 'linux', bits = 64 } | linux, 64
          """)
  void aFailedItemIsNamedInPlainWords(String item, String label) {
    run("[[steps]]\nname = 'a'\nfor_each = [" + item + "]\nrun = 'false'\n")
        .exits(1)
        .says("[0] \"" + label + "\": exit code 1");
  }
}
