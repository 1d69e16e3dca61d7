package dev.lok.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.toml.Key;
import dev.lok.toml.TomlText;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepKeyTest {
  private final Diagnostics problems = new Diagnostics();

  @Test
  void noTwoKeysShareAName() {
    assertThat(Key.namesOf(StepKey.all())).doesNotHaveDuplicates();
  }

  @Test
  void keysThatAreLeftOutHaveTheirDefaults() {
    Step step = lastStep("prompt = 'x', apply_edits = true");
    var action = (Action.QueryAndEdit) step.action();

    assertThat(step.policy()).isEqualTo(new Step.Policy(null, 0, Duration.ofSeconds(1), false));
    assertThat(step.flow().maxIterations()).isEqualTo(5);
    assertThat(action.query().caches()).isFalse();
    assertThat(action.editOptions())
        .isEqualTo(new EditOptions(new EditOptions.Unverified(), 0, null, true));
  }

  @Test
  void anAliasIsReadLikeTheKey() {
    Step step = lastStep("prompt = 'x', when = 'steps.a.success', backends = ['p', 'q']");

    assertThat(step.needs()).containsExactly("a");
    assertThat(((Action.Query) step.action()).selector().backends())
        .extracting(backend -> backend.value())
        .containsExactly("p", "q");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '^',
      textBlock =
          """
          prompt = 'x', retrys = 1                    → unknown key `retrys`                           → did you mean `retries`?
          prompt = 'x', wen = 'true'                  → unknown key `wen`                              → did you mean `when`?
          prompt = 'x', on_parse_error = 'pass'       → unknown key `on_parse_error`                   → write `validate.on_parse_error`
          run = 'x', validate.retries = 1             → unknown key `retries`                          → `retries` belongs to the step
          run = 'x', verify = true                    → a step of type shell cannot have `verify`      → it belongs to query and apply steps
          run = 'x', backends = ['p']                 → a step of type shell cannot have `backends`    → it belongs to query steps
          run = 'x', if = true, when = true           → a step cannot have both `if` and `when`        → join the two with `and`
          prompt = 'x', backend = 'p', backends = 'q' → a step cannot have both `backend` and `backends` → keep one
          prompt = 'x', backends = 'p', role = 'r'    → a step cannot have both `backends` and `role`  → keep one
          run = 'x', when = 3                         → `when` has a value of the wrong kind           → it takes text
          run = 'x', retries = -1                     → `retries` has a value of the wrong kind        → 0 or more
          prompt = 'x', sandbox = 'read_only'         → `sandbox` cannot be `read_only`                → did you mean `read-only`?
          prompt = ' '                                → `prompt` is empty                              → write prompt =
          type = 'gather'                             → this step needs `from`                         → write from =
          run = 'x', max_iterations = 2               → `max_iterations` means nothing without `until` → add `until`
          """)
  void aWrongKeyGetsOneErrorThatSaysWhatToDo(String keys, String message, String help) {
    var _ = read(keys);

    assertThat(problems.list())
        .singleElement()
        .satisfies(
            problem -> {
              assertThat(problem.message()).isEqualTo(message);
              assertThat(problem.help()).contains(help);
            });
  }

  @ParameterizedTest
  @CsvSource({"of", "paths", "about", "forge"})
  void aGatherStepWaitsForAStepThatItsKeyMentions(String key) {
    Step step = lastStep("type = 'gather', from = 'range', " + key + " = '{{ steps.a.output }}'");

    assertThat(step.needs()).containsExactly("a");
  }

  private Step lastStep(String keys) {
    Optional<Workflow> workflow = read(keys);
    assertThat(problems.list()).isEmpty();
    return workflow.orElseThrow().steps().getLast();
  }

  /// Reads a workflow with a shell step `a`, and a step `b` that has these keys.
  private Optional<Workflow> read(String keys) {
    String toml = "steps = [{ name = 'a', run = 'true' }, { name = 'b', " + keys + " }]";
    return WorkflowReader.read(
        "w",
        List.of(TomlText.parse(new SourceFile("w.toml", toml))),
        _ -> Optional.empty(),
        problems);
  }
}
