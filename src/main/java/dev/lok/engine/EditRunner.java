package dev.lok.engine;

import dev.lok.backend.Request;
import dev.lok.consensus.Consensus;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.edit.Boundary;
import dev.lok.edit.ChangeSet;
import dev.lok.edit.Checkpoint;
import dev.lok.edit.Undo;
import dev.lok.files.Mutex;
import dev.lok.files.Places;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.Tasks;
import dev.lok.project.Project;
import dev.lok.template.Scope;
import dev.lok.template.Template;
import dev.lok.template.Value;
import dev.lok.workflow.Action;
import dev.lok.workflow.Editing;
import dev.lok.workflow.Shape;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Applies the edits in an answer, verifies them, and on failure takes them back and asks again.
record EditRunner(Run run, Step step, Address at, Editing editing, Scope scope) {
  /// How much of each file a model is shown when its edit did not work.
  private static final int MOST_SHOWN_BYTES = 60_000;

  /// Runs `first` for an answer. No other step edits the project from then until this one ends.
  ///
  /// @param asked the step whose question is put again after a failure
  /// @param input what the first answer depends on
  Outcome run(Address asked, String input, Tasks.Task<Outcome> first) throws InterruptedException {
    var once = Once.of(run, at, "apply edits", "edit", input);
    Places places = run.workspace().environment().places();
    // The checkpoint, and not the journal, says whether edits stand: they may have been undone.
    Optional<Outcome> earlier =
        Checkpoint.isApplied(run.id(), once.key(), places) ? once.earlier() : Optional.empty();
    if (earlier.isPresent()) {
      return withChangedFiles(earlier.get(), once.key());
    }
    run.editing().acquire();
    try (var _ = Mutex.acquire(Checkpoint.mutexOf(boundary().root(), places))) {
      try {
        takeBack(once.key());
      } catch (DiagnosticException e) {
        return Outcome.failed(Fault.of("edit", e.firstError()));
      }
      return once.record(
          () -> {
            Outcome outcome = rounds(asked, once.key(), first.run());
            if (outcome.fault() != null && !outcome.isPaused()) {
              run.emit(new Event.Discarded(run.replay().keysAt(at)));
            }
            return withChangedFiles(outcome, once.key());
          });
    } finally {
      run.editing().release();
    }
  }

  /// The checkpoint names the files, for work that is replayed too.
  private Outcome withChangedFiles(Outcome outcome, String key) {
    return outcome.withChangedFiles(
        Checkpoint.of(run.id(), run.workspace().environment().places()).stream()
            .filter(checkpoint -> checkpoint.hasKey(key))
            .flatMap(checkpoint -> checkpoint.paths().stream())
            .toList());
  }

  /// Undoes the edits of an earlier attempt at this very work, which would else be made twice.
  private void takeBack(String key) {
    Places places = run.workspace().environment().places();
    Undo.whileHeld(
        Checkpoint.of(run.id(), places).stream()
            .filter(earlier -> earlier.isUnfinished() || earlier.hasKey(key))
            .toList());
  }

  private Outcome rounds(Address asked, String key, Outcome first) throws InterruptedException {
    Outcome answer = first;
    for (int retries = 0; answer.fault() == null; retries++) {
      boolean isTried =
          step.action() instanceof Action.Revise revise
              && revise.query().audience().consensus() == Consensus.VERIFIED
              && retries == 0;
      Optional<Fault> fault = Optional.empty();
      if (isTried) {
        Trials.Result trials = new Trials(run, at, boundary(), verifier()).of(answer.answers());
        Answer best =
            trials
                .winner()
                .orElse(answer.answers().stream().filter(Answer::isGood).findFirst().orElseThrow());
        answer = Outcome.of(best.text(), new Outcome.Asked(trials.answers(), best.backend(), null));
        fault = trials.fault();
      }
      Optional<Request> request = run.questionOf(asked);
      boolean isLast = retries >= editing.retries() || request.isEmpty();
      fault = fault.isPresent() ? fault : apply(answer.output(), key, !isTried, isLast);
      if (fault.isEmpty()) {
        return answer;
      }
      if (isLast || fault.get().isFinal()) {
        return Outcome.failed(fault.get(), answer.trace());
      }
      run.warn(at, Words.glimpse(fault.get().text(), 200) + "; asking for a correction");
      answer = correction(request.orElseThrow(), answer, fault.get());
    }
    return answer;
  }

  private Optional<Fault> apply(String answer, String key, boolean verifies, boolean isLast)
      throws InterruptedException {
    Environment environment = run.workspace().environment();
    ChangeSet edits;
    Checkpoint checkpoint;
    try {
      edits = ChangeSet.of(answer, boundary());
      Optional<Boolean> consent =
          run.terms().edits().confirm() && !edits.paths().isEmpty()
              ? run.terms().person().approve(edits.diff())
              : Optional.of(true);
      if (!consent.orElse(false)) {
        return Optional.of(
            consent.isEmpty()
                ? Fault.pause(
                    "step `"
                        + at.label()
                        + "` would make these edits:\n"
                        + edits.diff().stripTrailing(),
                    "--yes")
                : Fault.of("edit", Diagnostic.error("you declined the edits")));
      }
      checkpoint = Checkpoint.before(edits, boundary().root(), run.id(), key, environment);
    } catch (DiagnosticException e) {
      return Optional.of(unusable(e));
    }
    try {
      edits.writeTo(boundary().root());
    } catch (DiagnosticException e) {
      return Optional.of(withRollback(unusable(e), checkpoint));
    }
    Optional<Fault> fault;
    try {
      fault = verifies ? verifier().check(boundary().directory()) : Optional.empty();
    } catch (InterruptedException | RuntimeException | Error e) {
      rollBack(checkpoint).ifPresent(left -> run.warn(at, left.message() + "\n" + left.help()));
      throw e;
    }
    if (fault.isPresent() && (!isLast || editing.rollsBack())) {
      return Optional.of(withRollback(fault.get(), checkpoint));
    }
    try {
      tell("changed", checkpoint);
      if (fault.isEmpty() && !edits.paths().isEmpty()) {
        new Rationale(run, at, boundary().root()).record(edits, answer);
      }
      return fault;
    } finally {
      uninterrupted(checkpoint::accept);
    }
  }

  private static Fault unusable(DiagnosticException e) {
    return new Fault("edit", e.firstError().message(), e.firstError().help(), null, false);
  }

  /// Takes back edits that failed. If a file is not back the fault is final, since the next answer
  /// would be applied on top of this one.
  private Fault withRollback(Fault fault, Checkpoint checkpoint) {
    return rollBack(checkpoint)
        .map(
            left ->
                new Fault(
                    fault.kind(), fault.cause() + "\n" + left.message(), left.help(), null, true))
        .orElse(fault);
  }

  /// Says which files are not back, if there are any.
  private Optional<Diagnostic> rollBack(Checkpoint checkpoint) {
    try {
      uninterrupted(
          () -> checkpoint.rollBack(run.workspace().environment(), text -> run.warn(at, text)));
    } catch (DiagnosticException e) {
      return Optional.of(e.firstError());
    }
    tell("restored", checkpoint);
    return Optional.empty();
  }

  private void tell(String verb, Checkpoint checkpoint) {
    List<String> paths = checkpoint.paths();
    run.tell(
        at, paths.isEmpty() ? "no file needed a change" : verb + " " + String.join(", ", paths));
  }

  /// An interrupt that has already come would close the files that the work opens.
  private static void uninterrupted(Runnable work) {
    boolean interrupted = Thread.interrupted();
    try {
      work.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private Outcome correction(Request request, Outcome failed, Fault fault)
      throws InterruptedException {
    String backend = failed.trace() instanceof Outcome.Asked asked ? asked.chosen() : "";
    Json files =
        Json.array(
            ChangeSet.pathsIn(failed.output(), boundary()).stream().limit(8).toList(),
            path ->
                Json.object()
                    .with("path", path)
                    .with("text", boundary().read(path, MOST_SHOWN_BYTES).orElse("")));
    String own =
        editing.retryPrompt() == null
            ? ""
            : editing.retryPrompt().render(scope.with("error", Value.of(fault.cause())));
    String prompt =
        Template.fill(
            "engine/repair.txt",
            Json.object()
                .with("prompt", request.prompt())
                .with("answer", failed.output())
                .with("error", fault.cause())
                .with("own", own)
                .with("files", files));
    Answer answer =
        new Caller(run, step, at)
            .ask(
                backend,
                request
                    .withSchema(null)
                    .withPrompt(run.workspace().backends().secrets().maskAnswer(prompt)),
                Shape.TEXT);
    var trace =
        new Outcome.Asked(
            Stream.concat(failed.answers().stream(), Stream.of(answer)).toList(), backend, null);
    return answer.fault() == null
        ? Outcome.of(answer.text(), trace)
        : Outcome.failed(answer.fault().in(backend), trace);
  }

  private Boundary boundary() {
    Path directory = run.workspace().environment().directory();
    return new Boundary(Project.rootOf(directory), directory);
  }

  private Verifier verifier() {
    return new Verifier(run, step, at, editing.verify(), scope);
  }
}
