package dev.lok.engine.event;

import static java.util.Objects.requireNonNullElse;

import dev.lok.consensus.NamedAnswer;
import dev.lok.consensus.Tally;
import dev.lok.json.Json;
import dev.lok.template.Value;
import dev.lok.workflow.OutputSpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What a step, or one item or turn of it, came to.
///
/// @param data the JSON that the output stands for, where the step asks for some
public record ActionResult(
    String output, @Nullable Json data, @Nullable StepError error, Trace trace) {
  public static final Trace NO_TRACE = new Nothing();
  public static final ActionResult EMPTY = of("");

  /// What the action leaves besides its output.
  public sealed interface Trace {}

  /// The action did not run, or leaves nothing.
  private record Nothing() implements Trace {}

  /// A script ended.
  public record Exit(int code, String stdout, String stderr) implements Trace {}

  /// Models were asked.
  ///
  /// @param chosen the backend whose text is the output; empty if no single one's is
  /// @param changedFiles those that its edits changed, or null if the step applies none
  public record Asked(
      List<Answer> answers,
      String chosen,
      @Nullable Tally tally,
      @Nullable List<String> changedFiles)
      implements Trace {
    public Asked(List<Answer> answers, String chosen, @Nullable Tally tally) {
      this(answers, chosen, tally, null);
    }

    public static Asked undecided(List<Answer> answers) {
      return new Asked(answers, "", null);
    }
  }

  /// Another workflow ran.
  public record Called(List<StepResult> steps) implements Trace {}

  /// The action ran once for each item or turn.
  ///
  /// @param lastCounts true for the turns of `until`, false for the items of `for_each`
  public record Repeated(List<ActionResult> rounds, boolean lastCounts) implements Trace {}

  public static ActionResult of(String output) {
    return of(output, NO_TRACE);
  }

  public static ActionResult of(String output, Trace trace) {
    return new ActionResult(output, null, null, trace);
  }

  public static ActionResult failed(StepError error) {
    return failed(error, NO_TRACE);
  }

  public static ActionResult failed(StepError error, Trace trace) {
    // Workflows of the old tools test for both `Error` and `error`.
    return new ActionResult(error.isPause() ? "" : "Error: " + error.text(), null, error, trace);
  }

  /// This outcome as a failure that keeps its output, with no `Error:` text in its place.
  public ActionResult failing(StepError reason) {
    return new ActionResult(output, data, reason, trace);
  }

  public boolean isPaused() {
    return error != null && error.isPause();
  }

  public ActionResult withChangedFiles(List<String> paths) {
    Asked asked = trace instanceof Asked own ? own : Asked.undecided(List.of());
    return new ActionResult(
        output, data, error, new Asked(asked.answers, asked.chosen, asked.tally, paths));
  }

  /// This outcome with its output read as the step asks.
  public ActionResult shaped(OutputSpec outputSpec) {
    if (error != null
        || (outputSpec.format() == OutputSpec.Format.TEXT && outputSpec.schema() == null)) {
      return this;
    }
    // A warning on stderr is no part of the data.
    return switch (outputSpec.read(trace instanceof Exit exit ? exit.stdout() : output)) {
      case OutputSpec.Fit fit -> new ActionResult(fit.text(), fit.data(), null, trace);
      case OutputSpec.Misfit misfit -> failed(StepError.of(misfit, "output"), trace);
    };
  }

  /// Every answer that the outcome rests on, in the order of items, turns and steps.
  public List<Answer> answers() {
    return switch (trace) {
      case Asked asked -> asked.answers;
      case Repeated repeated ->
          repeated.rounds.stream().flatMap(round -> round.answers().stream()).toList();
      case Called called ->
          called.steps.stream().flatMap(step -> step.outcome().answers().stream()).toList();
      case Exit _, Nothing _ -> List.of();
    };
  }

  /// The good answers, by the part of the step `name` that got them: `review/scan`, `title#2`.
  public Map<String, List<NamedAnswer>> opinionsByPart(String name) {
    var parts = new LinkedHashMap<String, List<NamedAnswer>>();
    switch (trace) {
      case Called called ->
          called.steps.forEach(
              step -> parts.putAll(step.outcome().opinionsByPart(name + "/" + step.name())));
      case Repeated(List<ActionResult> rounds, boolean lastCounts) when lastCounts -> {
        for (int turn = 1; turn <= rounds.size(); turn++) {
          parts.putAll(rounds.get(turn - 1).opinionsByPart(name + "#" + turn));
        }
      }
      default -> parts.put(name, Answer.namedAnswers(answers()));
    }
    parts.values().removeIf(List::isEmpty);
    return parts;
  }

  /// The entries of a `for_each` step's output; any other has none.
  public List<Json> items() {
    return trace instanceof Repeated repeated && !repeated.lastCounts && data != null
        ? data.items()
        : List.of();
  }

  /// The trace that goes with the output: of a loop, that of its last turn.
  public Trace finalTrace() {
    return trace instanceof Repeated(List<ActionResult> rounds, boolean lastCounts) && lastCounts
        ? rounds.getLast().trace
        : trace;
  }

  public Value value() {
    // JSON that an error message quotes is no answer.
    return data == null && error == null
        ? Value.of(output)
        : new Value.Document(output, requireNonNullElse(data, Json.of(output)));
  }
}
