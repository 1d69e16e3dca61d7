package dev.lok.engine;

import static java.util.stream.Collectors.joining;

import dev.lok.backend.Usage;
import dev.lok.config.Budget;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Words;
import dev.lok.journal.AnswerCache;
import dev.lok.journal.Logbook;
import dev.lok.journal.Transcript;
import dev.lok.json.Json;
import dev.lok.memory.Memory;
import dev.lok.process.Environment;
import dev.lok.process.ProcessLog;
import dev.lok.project.Workspace;
import dev.lok.review.Review;
import dev.lok.workflow.Workflow;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// One go at a run, from its first line in the journal to its last.
record Attempt(Job job, Terms terms, @Nullable Resumption earlier, Consumer<Diagnostic> warnings) {
  RunResult run(Consumer<Event> listener) {
    InputRunner.check(job.workflow(), terms.answers());
    if (earlier != null) {
      return run(earlier.book(), listener);
    }
    try (Logbook book = Logbook.open(null, job.workspace().environment(), warnings)) {
      return run(book, listener);
    }
  }

  private RunResult run(Logbook book, Consumer<Event> listener) {
    long began = System.nanoTime();
    Workspace workspace = job.workspace();
    Environment environment = workspace.environment();
    Budget own =
        terms
            .budget()
            .over(Budget.of(earlier == null ? Json.NULL : earlier.recipe().get("budget")));
    Run.Past past = past(own.over(workspace.config().budget()));
    var recorder = new Recorder(book, new Veil(environment, workspace.backends().secrets()));
    book.begin(
        workspace.project().root(),
        job.workflow().name(),
        past.started(),
        recorder
            .veil()
            .withoutKeys(
                job.recipe(),
                Json.object()
                    .with("budget", own.toJson())
                    .with("settings", terms.settings())
                    .with("memory", past.memory()),
                book.id()),
        earlier == null ? Duration.ZERO : earlier.elapsed());
    new AnswerCache(environment.places(), environment.clock(), workspace.config().cacheLifetime())
        .sweep();

    listener.accept(new Event.RunStarted(book.id(), job.workflow().name()));
    Scheduler.Result result;
    Optional<Review> review;
    try (var log = new ProcessLog(book.id(), environment.places())) {
      var run = new Run(workspace.loggingTo(log), job.stubs(), terms, past, recorder, listener);
      result = new Scheduler(run, null, job.workflow(), job.inputs()).run();
      review = run.docket().whole();
    }
    var ending = new Ending(result, earlier == null, job);
    List<Diagnostic> problems = ending.problems();
    book.finish(
        Words.keyword(result.status()),
        recorder.shown(result.outcome().output()),
        recorder.shown(problems.stream().map(Diagnostic::message).collect(joining("\n"))));

    return new RunResult(
        book.id(),
        job.workflow().name(),
        result.status(),
        result.outcome().output(),
        result.steps(),
        problems,
        past.meter().usage(),
        Duration.ofNanos(System.nanoTime() - began),
        book.isKept() ? ending.resumeCommand(book.id()) : null,
        review.orElse(null),
        ending.isRefused());
  }

  /// Null unless a template reads it.
  private Json memory() {
    boolean isRead =
        job.workflow().withCalled().stream()
            .flatMap(Workflow::references)
            .anyMatch(reference -> reference.root().equals("memory"));
    return isRead
        ? Memory.toJson(
            Memory.of(job.workspace().project(), job.workspace().environment().places()).all())
        : Json.NULL;
  }

  private Run.Past past(Budget budget) {
    if (earlier == null) {
      Instant now = job.workspace().environment().clock().instant().truncatedTo(ChronoUnit.MILLIS);
      return new Run.Past(
          now,
          memory(),
          new Replay(List.of(), List.of(), List.of()),
          new Meter(budget, Usage.NONE));
    }
    Transcript past = earlier.past();
    return new Run.Past(
        past.run().started(),
        earlier.recipe().get("memory"),
        new Replay(past.steps(), past.work(), earlier.from()),
        new Meter(budget, past.run().usage()));
  }
}
