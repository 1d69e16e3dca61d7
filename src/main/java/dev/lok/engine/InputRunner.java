package dev.lok.engine;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Spelling;
import dev.lok.process.ShellWords;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import dev.lok.workflow.Workflow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/// Gets a person's answer: from `--answer`, from an earlier attempt, or at the terminal.
record InputRunner(Run run, Address at) {
  /// Refuses an `--answer` that no step would take.
  static void check(Workflow top, Map<String, String> answers) {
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
                .help(Spelling.help(name, inputs.keySet()))
                .refusal();
          }
          if (meant.stream().noneMatch(input -> input.accepts(answer))) {
            throw Diagnostic.error("`" + answer + "` is not an option of step `" + name + "`")
                .help(Spelling.help(answer, meant.getFirst().options()))
                .refusal();
          }
        });
  }

  Outcome run(Action.Input input, Scope scope) throws InterruptedException {
    String question = input.prompt().render(scope);
    var once = Once.of(run, at, question, "input", question, String.join("\n", input.options()));
    Optional<Outcome> earlier = once.earlier();
    Map<String, String> answers = run.terms().answers();
    // In a loop, a bare name answers what is still open, and leaves earlier items and turns alone.
    Optional<String> given =
        Optional.ofNullable(answers.get(at.label()))
            .or(
                () ->
                    Stream.of(at.path(), at.step())
                        .filter(answers::containsKey)
                        .findFirst()
                        .filter(
                            name ->
                                at.label().equals(at.path())
                                    || (earlier.isEmpty()
                                        && (!at.isInTurn() || run.spentAnswers().add(name))))
                        .map(answers::get))
            .filter(input::accepts);
    if (earlier.isPresent() && given.map(earlier.get().output()::equals).orElse(true)) {
      return earlier.get();
    }
    return once.record(
        () -> {
          Optional<String> answer =
              given.isPresent() ? given : run.terms().person().ask(question, input.options());
          return answer
              .map(text -> new Outcome(text, null, null, Outcome.EMPTY.trace()))
              .orElseGet(
                  () ->
                      Outcome.failed(
                          Fault.pause(
                              "step `"
                                  + at.label()
                                  + "` asks: "
                                  + question.strip()
                                  + (input.options().isEmpty()
                                      ? ""
                                      : " (" + String.join(", ", input.options()) + ")"),
                              "--answer " + ShellWords.line(List.of(at.label() + "=VALUE")))));
        });
  }
}
