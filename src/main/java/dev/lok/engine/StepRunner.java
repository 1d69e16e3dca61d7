package dev.lok.engine;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.call.ResolvedBackends;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.ItemLabel;
import dev.lok.engine.event.Status;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.event.StepResult;
import dev.lok.engine.state.RunContext;
import dev.lok.engine.step.ReviewRunner;
import dev.lok.engine.step.ValidationRunner;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.ProcessResult;
import dev.lok.process.TaskScope;
import dev.lok.template.Expression;
import dev.lok.template.Scope;
import dev.lok.template.Value;
import dev.lok.workflow.Action;
import dev.lok.workflow.Step;
import dev.lok.workflow.Workflow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/// Decides whether one step's action runs, and how often: `if`, `for_each` and `until`.
final class StepRunner {
  /// The fields that tell of a failure. If `until` reads one, a failed iteration does not end the
  /// loop.
  private static final List<String> ABOUT_FAILURE =
      List.of("success", "failed", "exit_code", "error");

  private final RunContext run;
  private final Workflow workflow;
  private final Step step;
  private final Step.Flow flow;
  private final ActionRunner action;

  StepRunner(RunContext run, Workflow workflow, Step step) {
    this.run = run;
    this.workflow = workflow;
    this.step = step;
    this.flow = step.flow();
    this.action = new ActionRunner(run, workflow, step);
  }

  /// @param succeeded how many members of the step's quorum succeeded
  StepResult run(StepAddress at, Scope scope, int succeeded) throws InterruptedException {
    long began = System.nanoTime();
    ActionResult outcome;
    try {
      if (flow.condition() != null && !flow.filtersItems() && !flow.condition().isTrue(scope)) {
        return new StepResult(
            step.name(), Status.SKIPPED, ActionResult.EMPTY, Duration.ZERO, false);
      }
      run.emit(new Event.StepStarted(at));
      if (flow.quorum() != null && succeeded < flow.quorum().least()) {
        String cause =
            succeeded
                + " of its "
                + flow.quorum().among().size()
                + " dependencies succeeded, and it needs "
                + flow.quorum().least();
        outcome =
            ActionResult.failed(
                StepError.of(
                    "dependency",
                    cause,
                    "see why the others did not, or lower `min_deps_success`"));
      } else {
        outcome =
            flow.items() == null
                ? iterate(at, scope)
                : concluded(items(at, scope, flow.items().items(scope)), at, scope);
      }
    } catch (DiagnosticException e) {
      outcome = ActionResult.failed(StepError.of("template", e.firstError()));
    }
    return StepResult.of(
        step.name(),
        run.redactor().redacted(outcome),
        Duration.ofNanos(System.nanoTime() - began),
        run.replay().isReused(at));
  }

  private ActionResult items(StepAddress at, Scope scope, List<Json> items)
      throws InterruptedException {
    var chosen = new ArrayList<Integer>();
    var seen = new HashMap<String, Integer>();
    for (int index = 0; index < items.size(); index++) {
      String item = JsonText.compact(items.get(index));
      run.replay().identify(at.atItem(index), seen.merge(item, 1, Integer::sum) + item);
      if (flow.condition() == null
          || !flow.filtersItems()
          || flow.condition().isTrue(withItem(scope, items, index))) {
        chosen.add(index);
      }
    }
    var done = new AtomicInteger();
    var room = new AtomicLong((long) ProcessResult.MOST_OUTPUT_MIB * TextFiles.MIB);
    var work = new ArrayList<TaskScope.Task<ActionResult>>();
    for (int index : chosen) {
      work.add(
          () -> {
            ActionResult outcome =
                room.get() < 0
                    ? ActionResult.EMPTY
                    : iterate(at.atItem(index), withItem(scope, items, index));
            room.addAndGet(-outcome.output().length());
            run.emit(new Event.Advanced(at, done.incrementAndGet(), chosen.size()));
            return outcome;
          });
    }
    reviewer(at).ifPresent(review -> review.announce(chosen.size()));
    run.emit(new Event.Advanced(at, 0, chosen.size()));
    List<ActionResult> outcomes = TaskScope.all(work, flow.concurrency());
    var trace = new ActionResult.Repeated(outcomes, false);
    if (room.get() < 0) {
      return ActionResult.failed(
          StepError.of(
              "limit",
              "the items' output passed the limit of " + ProcessResult.MOST_OUTPUT_MIB + " MiB",
              "write large results to files"),
          trace);
    }
    return collected(items, chosen, trace);
  }

  /// Returns the output of a `for_each`: one entry for each item at the `chosen` indexes.
  private static ActionResult collected(
      List<Json> items, List<Integer> chosen, ActionResult.Repeated trace) {
    List<ActionResult> outcomes = trace.rounds();
    var entries = new ArrayList<Json>();
    var errors = new ArrayList<StepError>();
    for (int i = 0; i < outcomes.size(); i++) {
      ActionResult outcome = outcomes.get(i);
      int index = chosen.get(i);
      entries.add(
          Json.object()
              .with("index", index)
              .with("item", items.get(index))
              .with("output", outcome.value().json())
              .with("success", outcome.error() == null));
      if (outcome.error() != null) {
        errors.add(
            outcome.error().in("[" + index + "] \"" + ItemLabel.of(items.get(index), 40) + "\""));
      }
    }
    Json all = new Json.Arr(entries);
    Optional<StepError> pause = errors.stream().filter(StepError::isPause).findFirst();
    if (pause.isPresent()) {
      return new ActionResult("", all, pause.get(), trace);
    }
    StepError error =
        errors.isEmpty()
            ? null
            : errors
                .getFirst()
                .in(
                    errors.size()
                        + " of "
                        + MessageText.count(outcomes.size(), "item")
                        + " failed");
    return new ActionResult(JsonText.compact(all), all, error, trace);
  }

  private ActionResult iterate(StepAddress at, Scope scope) throws InterruptedException {
    Expression until = flow.until();
    if (until == null) {
      return once(at, scope);
    }
    boolean expectsFailure =
        until.references().stream()
            .anyMatch(
                test ->
                    test.member(1).equals(step.name()) && ABOUT_FAILURE.contains(test.member(2)));
    var iterations = new ArrayList<ActionResult>();
    var trace = new ActionResult.Repeated(iterations, true);
    for (int iteration = 1; iteration <= flow.maxIterations(); iteration++) {
      Scope own =
          scope.with(
              "previous", iterations.isEmpty() ? Value.of("") : iterations.getLast().value());
      if (at.item() < 0) {
        run.emit(new Event.Advanced(at, iteration, flow.maxIterations()));
      }
      long began = System.nanoTime();
      ActionResult last = once(at.atTurn(iteration), own);
      iterations.add(last);
      try {
        StepResult result =
            StepResult.of(step.name(), last, Duration.ofNanos(System.nanoTime() - began), false);
        if (last.isPaused()
            || (last.error() != null && !expectsFailure)
            || until.isTrue(TemplateScopes.withTurn(own, result))) {
          return new ActionResult(last.output(), last.data(), last.error(), trace);
        }
      } catch (DiagnosticException e) {
        return ActionResult.failed(StepError.of("template", e.firstError()), trace);
      }
    }
    if (run.replay().startsOver(at)) {
      return iterate(at, scope);
    }
    String cause =
        "`"
            + until.text()
            + "` did not hold after "
            + MessageText.count(iterations.size(), "turn")
            + "; the last gave: "
            + MessageText.glimpse(iterations.getLast().output(), 200);
    return ActionResult.failed(
        StepError.of("loop", cause, "raise `max_iterations`, or check the condition"), trace);
  }

  private ActionResult once(StepAddress at, Scope scope) throws InterruptedException {
    ActionResult outcome = action.run(at, scope);
    if (step.validation() != null && outcome.error() == null) {
      outcome = new ValidationRunner(run, step, at, outcome).run(step.validation());
    }
    return at.item() < 0 ? concluded(outcome, at, scope) : outcome;
  }

  /// Merges the answers of a review step into one review, however many items the step has.
  private ActionResult concluded(ActionResult outcome, StepAddress at, Scope scope)
      throws InterruptedException {
    Optional<ReviewRunner> review = reviewer(at);
    return review.isPresent() ? review.get().conclude(outcome, scope) : outcome;
  }

  private Optional<ReviewRunner> reviewer(StepAddress at) {
    return step.action() instanceof Action.Query query && step.isReview()
        ? Optional.of(
            new ReviewRunner(
                run, step, at, query, ResolvedBackends.of(query, workflow, run.workspace())))
        : Optional.empty();
  }

  private static Scope withItem(Scope scope, List<Json> items, int index) {
    return scope.with("item", Value.of(items.get(index))).with("index", Value.of(Json.of(index)));
  }
}
