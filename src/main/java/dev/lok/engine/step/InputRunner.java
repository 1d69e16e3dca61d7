package dev.lok.engine.step;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.Question;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.ReplayableAction;
import dev.lok.engine.state.RunContext;
import dev.lok.process.ShellWords;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import dev.lok.workflow.Workflow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Runs an `input` step. The answer comes from `--answer`, from an earlier attempt, or from the
/// terminal.
public record InputRunner(RunContext run, StepAddress at) {
  /// Rejects an `--answer` that no step would accept.
  public static void check(Workflow top, Map<String, String> answers) {
    var inputs = new LinkedHashMap<String, List<Action.Input>>();
    top.withCalled().stream()
        .flatMap(workflow -> workflow.steps().stream())
        .forEach(
            step -> {
              if (step.action() instanceof Action.Input input) {
                inputs.computeIfAbsent(step.name(), _ -> new ArrayList<>()).add(input);
              }
            });
    answers.forEach(
        (name, answer) -> {
          List<Action.Input> meant =
              inputs.getOrDefault(
                  name, inputs.get(name.replaceAll(".*/|(\\[\\d+])?(#\\d+)?$", "")));
          if (meant == null) {
            throw Diagnostic.error("there is no input step `" + name + "`")
                .help(TypoSuggester.help(name, inputs.keySet()))
                .usageError();
          }
          if (meant.stream().noneMatch(input -> input.accepts(answer))) {
            throw Diagnostic.error("`" + answer + "` is not an option of step `" + name + "`")
                .help(TypoSuggester.help(answer, meant.getFirst().options()))
                .usageError();
          }
        });
  }

  public ActionResult run(Action.Input input, Scope scope) throws InterruptedException {
    String question = input.prompt().render(scope);
    var action =
        ReplayableAction.of(
            run, at, question, "input", question, String.join("\n", input.options()));
    Optional<ActionResult> earlier = action.earlier();
    Optional<String> given = given(earlier.isPresent()).filter(input::accepts);
    if (earlier.isPresent() && given.map(earlier.get().output()::equals).orElse(true)) {
      return earlier.get();
    }
    return action.record(
        () -> {
          Optional<String> answer =
              given.isPresent()
                  ? given
                  : run.ask(
                      at,
                      new Question(Question.Kind.INPUT, question, input.options()),
                      () -> run.options().prompter().ask(question, input.options()));
          return answer
              .map(ActionResult::of)
              .orElseGet(() -> ActionResult.failed(pause(question, input.options())));
        });
  }

  /// The value that `--answer` gives for this step, item and iteration.
  private Optional<String> given(boolean wasAnswered) {
    Map<String, String> answers = run.options().answers();
    if (answers.containsKey(at.label())) {
      return Optional.of(answers.get(at.label()));
    }
    String name = answers.containsKey(at.path()) ? at.path() : at.step();
    if (!answers.containsKey(name)) {
      return Optional.empty();
    }
    // In a loop, a bare step name answers only what is still waiting. Earlier items and iterations
    // keep their answers.
    boolean isInLoop = !at.label().equals(at.path());
    boolean applies =
        !isInLoop || (!wasAnswered && (!at.isInTurn() || run.spentAnswers().add(name)));
    return applies ? Optional.of(answers.get(name)) : Optional.empty();
  }

  private StepError pause(String question, List<String> options) {
    String choices = options.isEmpty() ? "" : " (" + String.join(", ", options) + ")";
    return StepError.pause(
        "step `" + at.label() + "` asks: " + question.strip() + choices,
        "--answer " + ShellWords.line(List.of(at.label() + "=VALUE")));
  }
}
