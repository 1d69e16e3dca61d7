package dev.lok.engine.step;

import dev.lok.backend.call.Request;
import dev.lok.consensus.Consensus;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.ChangeSet;
import dev.lok.edit.Checkpoint;
import dev.lok.edit.EditRoot;
import dev.lok.edit.Undo;
import dev.lok.engine.call.AnswerFetcher;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.ReplayableAction;
import dev.lok.engine.state.RunContext;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.TaskScope;
import dev.lok.project.Project;
import dev.lok.template.Scope;
import dev.lok.template.Template;
import dev.lok.template.Value;
import dev.lok.workflow.Action;
import dev.lok.workflow.EditOptions;
import dev.lok.workflow.OutputSpec;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Applies the edits in an answer and verifies them. If they fail, it restores the files and asks
/// the model again.
public record EditRunner(
    RunContext run, Step step, StepAddress at, EditOptions editOptions, Scope scope) {
  /// How much of each file a model is shown when its edit did not work.
  private static final int MOST_SHOWN_BYTES = 60_000;

  /// Gets an answer from `first` and applies its edits. No other step edits the project until this
  /// method returns.
  ///
  /// @param asked the step whose prompt is sent again after a failure
  /// @param input what the first answer depends on
  public ActionResult run(StepAddress asked, String input, TaskScope.Task<ActionResult> first)
      throws InterruptedException {
    var action = ReplayableAction.of(run, at, "apply edits", "edit", input);
    LokDirectories directories = run.workspace().environment().directories();
    // The edits may have been undone, so the checkpoint, not the journal, says whether they are
    // still applied.
    Optional<ActionResult> earlier =
        Checkpoint.isApplied(run.id(), action.key(), directories)
            ? action.earlier()
            : Optional.empty();
    if (earlier.isPresent()) {
      return withChangedFiles(earlier.get(), action.key());
    }
    run.editPermit().acquire();
    try (var _ = ProcessLock.acquire(Checkpoint.mutexOf(editRoot().root(), directories))) {
      try {
        takeBack(action.key());
      } catch (DiagnosticException e) {
        return ActionResult.failed(StepError.of("edit", e.firstError()));
      }
      return action.record(
          () -> {
            ActionResult result = rounds(asked, action.key(), first.run());
            if (result.error() != null && !result.isPaused()) {
              run.emit(new Event.Discarded(run.replay().keysAt(at)));
            }
            return withChangedFiles(result, action.key());
          });
    } finally {
      run.editPermit().release();
    }
  }

  /// Takes the changed files from the checkpoint, which also has them for a replayed step.
  private ActionResult withChangedFiles(ActionResult result, String key) {
    return result.withChangedFiles(
        Checkpoint.of(run.id(), run.workspace().environment().directories()).stream()
            .filter(checkpoint -> checkpoint.hasKey(key))
            .flatMap(checkpoint -> checkpoint.paths().stream())
            .toList());
  }

  /// Undoes the edits that an earlier attempt made for the same action. Otherwise they would be
  /// applied twice.
  private void takeBack(String key) {
    LokDirectories directories = run.workspace().environment().directories();
    Undo.whileHeld(
        Checkpoint.of(run.id(), directories).stream()
            .filter(earlier -> earlier.isUnfinished() || earlier.hasKey(key))
            .toList());
  }

  private ActionResult rounds(StepAddress asked, String key, ActionResult first)
      throws InterruptedException {
    ActionResult answer = first;
    for (int retries = 0; answer.error() == null; retries++) {
      boolean isTried =
          step.action() instanceof Action.QueryAndEdit queryAndEdit
              && queryAndEdit.query().selector().consensus() == Consensus.VERIFIED
              && retries == 0;
      Optional<StepError> error = Optional.empty();
      if (isTried) {
        EditTrialRunner.Result trials =
            new EditTrialRunner(run, at, editRoot(), verifier()).of(answer.answers());
        Answer best =
            trials
                .winner()
                .orElse(answer.answers().stream().filter(Answer::isGood).findFirst().orElseThrow());
        answer =
            ActionResult.of(
                best.text(), new ActionResult.Asked(trials.answers(), best.backend(), null));
        error = trials.error();
      }
      Optional<Request> request = run.questionOf(asked);
      boolean isLast = retries >= editOptions.retries() || request.isEmpty();
      error = error.isPresent() ? error : apply(answer.output(), key, !isTried, isLast);
      if (error.isEmpty()) {
        return answer;
      }
      if (isLast || error.get().isFinal()) {
        return ActionResult.failed(error.get(), answer.trace());
      }
      run.warn(at, MessageText.glimpse(error.get().text(), 200) + "; asking for a correction");
      answer = correction(request.orElseThrow(), answer, error.get());
    }
    return answer;
  }

  private Optional<StepError> apply(String answer, String key, boolean verifies, boolean isLast)
      throws InterruptedException {
    Environment environment = run.workspace().environment();
    ChangeSet edits;
    Checkpoint checkpoint;
    try {
      edits = ChangeSet.of(answer, editRoot());
      Optional<Boolean> consent =
          run.options().edits().confirm() && !edits.paths().isEmpty()
              ? run.options().prompter().approve(edits.diff())
              : Optional.of(true);
      if (!consent.orElse(false)) {
        return Optional.of(
            consent.isEmpty()
                ? StepError.pause(
                    "step `"
                        + at.label()
                        + "` would make these edits:\n"
                        + edits.diff().stripTrailing(),
                    "--yes")
                : StepError.of("edit", Diagnostic.error("you declined the edits")));
      }
      checkpoint = Checkpoint.before(edits, editRoot().root(), run.id(), key, environment);
    } catch (DiagnosticException e) {
      return Optional.of(unusable(e));
    }
    try {
      edits.writeTo(editRoot().root());
    } catch (DiagnosticException e) {
      return Optional.of(withRollback(unusable(e), checkpoint));
    }
    Optional<StepError> error;
    try {
      error = verifies ? verifier().check(editRoot().directory()) : Optional.empty();
    } catch (InterruptedException | RuntimeException | Error e) {
      rollBack(checkpoint).ifPresent(left -> run.warn(at, left.message() + "\n" + left.help()));
      throw e;
    }
    if (error.isPresent() && (!isLast || editOptions.rollsBack())) {
      return Optional.of(withRollback(error.get(), checkpoint));
    }
    try {
      tell("changed", checkpoint);
      if (error.isEmpty() && !edits.paths().isEmpty()) {
        new EditRecordWriter(run, at, editRoot().root()).record(edits, answer);
      }
      return error;
    } finally {
      uninterrupted(checkpoint::accept);
    }
  }

  private static StepError unusable(DiagnosticException e) {
    return new StepError("edit", e.firstError().message(), e.firstError().help(), null, false);
  }

  /// Rolls back failed edits. If a file cannot be restored the error is final, because the next
  /// answer would be applied on top of this one.
  private StepError withRollback(StepError error, Checkpoint checkpoint) {
    return rollBack(checkpoint)
        .map(
            left ->
                new StepError(
                    error.kind(), error.cause() + "\n" + left.message(), left.help(), null, true))
        .orElse(error);
  }

  /// Restores the files, and returns an error that names any that could not be restored.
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

  /// Runs `work` with the interrupt flag cleared. A pending interrupt would close the files that it
  /// opens.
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

  private ActionResult correction(Request request, ActionResult failed, StepError error)
      throws InterruptedException {
    String backend = failed.trace() instanceof ActionResult.Asked asked ? asked.chosen() : "";
    Json files =
        Json.array(
            ChangeSet.pathsIn(failed.output(), editRoot()).stream().limit(8).toList(),
            path ->
                Json.object()
                    .with("path", path)
                    .with("text", editRoot().read(path, MOST_SHOWN_BYTES).orElse("")));
    String own =
        editOptions.retryPrompt() == null
            ? ""
            : editOptions.retryPrompt().render(scope.with("error", Value.of(error.cause())));
    String prompt =
        Template.fill(
            "engine/repair.txt",
            Json.object()
                .with("prompt", request.prompt())
                .with("answer", failed.output())
                .with("error", error.cause())
                .with("own", own)
                .with("files", files));
    Answer answer =
        new AnswerFetcher(run, step, at)
            .ask(
                backend,
                request
                    .withSchema(null)
                    .withPrompt(run.workspace().backends().secrets().maskAnswer(prompt)),
                OutputSpec.TEXT);
    var trace =
        new ActionResult.Asked(
            Stream.concat(failed.answers().stream(), Stream.of(answer)).toList(), backend, null);
    return answer.error() == null
        ? ActionResult.of(answer.text(), trace)
        : ActionResult.failed(answer.error().in(backend), trace);
  }

  private EditRoot editRoot() {
    Path directory = run.workspace().environment().directory();
    return new EditRoot(Project.rootOf(directory), directory);
  }

  private Verifier verifier() {
    return new Verifier(run, step, at, editOptions.verify(), scope);
  }
}
