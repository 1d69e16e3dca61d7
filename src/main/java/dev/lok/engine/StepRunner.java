package dev.lok.engine;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Completion;
import dev.lok.process.Tasks;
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
  /// An `until` that reads one of these expects turns to fail.
  private static final List<String> ABOUT_FAILURE =
      List.of("success", "failed", "exit_code", "error");

  private final Run run;
  private final Workflow workflow;
  private final Step step;
  private final Step.Flow flow;
  private final ActionRunner action;

  StepRunner(Run run, Workflow workflow, Step step) {
    this.run = run;
    this.workflow = workflow;
    this.step = step;
    this.flow = step.flow();
    this.action = new ActionRunner(run, workflow, step);
  }

  /// @param succeeded how many members of the step's quorum did
  StepResult run(Address at, Scope scope, int succeeded) throws InterruptedException {
    long began = System.nanoTime();
    Outcome outcome;
    try {
      if (flow.condition() != null && !flow.filtersItems() && !flow.condition().isTrue(scope)) {
        return new StepResult(step.name(), Status.SKIPPED, Outcome.EMPTY, Duration.ZERO, false);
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
            Outcome.failed(
                Fault.of(
                    "dependency",
                    cause,
                    "see why the others did not, or lower `min_deps_success`"));
      } else {
        outcome =
            flow.items() == null
                ? turns(at, scope)
                : concluded(items(at, scope, flow.items().items(scope)), at, scope);
      }
    } catch (DiagnosticException e) {
      outcome = Outcome.failed(Fault.of("template", e.firstError()));
    }
    return StepResult.of(
        step.name(),
        run.veil().redacted(outcome),
        Duration.ofNanos(System.nanoTime() - began),
        run.replay().isReused(at));
  }

  private Outcome items(Address at, Scope scope, List<Json> items) throws InterruptedException {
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
    var room = new AtomicLong((long) Completion.MOST_OUTPUT_MIB * TextFiles.MIB);
    var work = new ArrayList<Tasks.Task<Outcome>>();
    for (int index : chosen) {
      work.add(
          () -> {
            Outcome outcome =
                room.get() < 0
                    ? Outcome.EMPTY
                    : turns(at.atItem(index), withItem(scope, items, index));
            room.addAndGet(-outcome.output().length());
            run.emit(new Event.Advanced(at, done.incrementAndGet(), chosen.size()));
            return outcome;
          });
    }
    reviewer(at).ifPresent(review -> review.announce(chosen.size()));
    run.emit(new Event.Advanced(at, 0, chosen.size()));
    List<Outcome> outcomes = Tasks.all(work, flow.concurrency());
    var trace = new Outcome.Repeated(outcomes, false);
    if (room.get() < 0) {
      return Outcome.failed(
          Fault.of(
              "limit",
              "the items' output passed the limit of " + Completion.MOST_OUTPUT_MIB + " MiB",
              "write large results to files"),
          trace);
    }
    return collected(items, chosen, trace);
  }

  /// The output of a `for_each`: an entry for each of the items at the `chosen` indexes.
  private static Outcome collected(List<Json> items, List<Integer> chosen, Outcome.Repeated trace) {
    List<Outcome> outcomes = trace.rounds();
    var entries = new ArrayList<Json>();
    var faults = new ArrayList<Fault>();
    for (int i = 0; i < outcomes.size(); i++) {
      Outcome outcome = outcomes.get(i);
      int index = chosen.get(i);
      entries.add(
          Json.object()
              .with("index", index)
              .with("item", items.get(index))
              .with("output", outcome.value().json())
              .with("success", outcome.fault() == null));
      if (outcome.fault() != null) {
        faults.add(
            outcome
                .fault()
                .in("[" + index + "] \"" + Words.glimpse(items.get(index).display(), 40) + "\""));
      }
    }
    Json all = new Json.Arr(entries);
    Optional<Fault> pause = faults.stream().filter(Fault::isPause).findFirst();
    if (pause.isPresent()) {
      return new Outcome("", all, pause.get(), trace);
    }
    Fault fault =
        faults.isEmpty()
            ? null
            : faults
                .getFirst()
                .in(faults.size() + " of " + Words.count(outcomes.size(), "item") + " failed");
    return new Outcome(JsonText.compact(all), all, fault, trace);
  }

  private Outcome turns(Address at, Scope scope) throws InterruptedException {
    Expression until = flow.until();
    if (until == null) {
      return once(at, scope);
    }
    boolean expectsFailure =
        until.references().stream()
            .anyMatch(
                test ->
                    test.member(1).equals(step.name()) && ABOUT_FAILURE.contains(test.member(2)));
    var turns = new ArrayList<Outcome>();
    var trace = new Outcome.Repeated(turns, true);
    for (int turn = 1; turn <= flow.mostTurns(); turn++) {
      Scope own = scope.with("previous", turns.isEmpty() ? Value.of("") : turns.getLast().value());
      if (at.item() < 0) {
        run.emit(new Event.Advanced(at, turn, flow.mostTurns()));
      }
      long began = System.nanoTime();
      Outcome last = once(at.atTurn(turn), own);
      turns.add(last);
      try {
        StepResult result =
            StepResult.of(step.name(), last, Duration.ofNanos(System.nanoTime() - began), false);
        if (last.isPaused()
            || (last.fault() != null && !expectsFailure)
            || until.isTrue(Scopes.withTurn(own, result))) {
          return new Outcome(last.output(), last.data(), last.fault(), trace);
        }
      } catch (DiagnosticException e) {
        return Outcome.failed(Fault.of("template", e.firstError()), trace);
      }
    }
    if (run.replay().startsOver(at)) {
      return turns(at, scope);
    }
    String cause =
        "`"
            + until.text()
            + "` did not hold after "
            + Words.count(turns.size(), "turn")
            + "; the last gave: "
            + Words.glimpse(turns.getLast().output(), 200);
    return Outcome.failed(
        Fault.of("loop", cause, "raise `max_iterations`, or check the condition"), trace);
  }

  private Outcome once(Address at, Scope scope) throws InterruptedException {
    Outcome outcome = action.run(at, scope);
    if (step.validation() != null && outcome.fault() == null) {
      outcome = new ValidationRunner(run, step, at, outcome).run(step.validation());
    }
    return at.item() < 0 ? concluded(outcome, at, scope) : outcome;
  }

  /// A step that reviews gives one review, however many items it has.
  private Outcome concluded(Outcome outcome, Address at, Scope scope) throws InterruptedException {
    Optional<ReviewRunner> review = reviewer(at);
    return review.isPresent() ? review.get().conclude(outcome, scope) : outcome;
  }

  private Optional<ReviewRunner> reviewer(Address at) {
    return step.action() instanceof Action.Query query && step.isReview()
        ? Optional.of(
            new ReviewRunner(run, step, at, query, Panel.of(query, workflow, run.workspace())))
        : Optional.empty();
  }

  private static Scope withItem(Scope scope, List<Json> items, int index) {
    return scope.with("item", Value.of(items.get(index))).with("index", Value.of(Json.of(index)));
  }
}
