package dev.lok.engine.step;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.edit.ChangeSet;
import dev.lok.edit.Checkpoint;
import dev.lok.edit.EditRoot;
import dev.lok.edit.Undo;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.Question;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.RunContext;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.process.TaskScope;
import dev.lok.project.Project;
import dev.lok.worktree.Race;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Writes a step's edits to the project, all or none, with a checkpoint that can take them back.
///
/// @param key identifies the step's work, and names its checkpoint
record EditApplier(RunContext run, StepAddress at, String key) {
  static EditRoot rootOf(RunContext run) {
    Path directory = run.workspace().environment().directory();
    return new EditRoot(Project.rootOf(directory), directory);
  }

  /// Whether an earlier attempt's edits are still in place. They may have been undone, so the
  /// checkpoint says so, and not the journal.
  boolean isApplied() {
    return Checkpoint.isApplied(run.id(), key, directories());
  }

  /// Whether [#exclusively] would have anything to undo.
  boolean hasLeftovers() {
    return !leftovers().isEmpty();
  }

  /// Runs `work` while no other step edits the project. Edits that an earlier attempt made for the
  /// same work are undone first, because they would otherwise be applied twice.
  ActionResult exclusively(TaskScope.Task<ActionResult> work) throws InterruptedException {
    run.editPermit().acquire();
    try (var _ = ProcessLock.acquire(Checkpoint.mutexOf(rootOf(run).root(), directories()))) {
      try {
        Undo.whileHeld(leftovers());
      } catch (DiagnosticException e) {
        return ActionResult.failed(StepError.of("edit", e.firstError()));
      }
      return work.run();
    } finally {
      run.editPermit().release();
    }
  }

  /// Takes the changed files from the checkpoint, which also has them for a replayed step.
  ActionResult withChangedFiles(ActionResult result) {
    return result.withChangedFiles(
        Checkpoint.of(run.id(), directories()).stream()
            .filter(checkpoint -> checkpoint.hasKey(key))
            .flatMap(checkpoint -> checkpoint.paths().stream())
            .toList());
  }

  /// Writes the edits and runs `check`. The caller must be inside [#exclusively].
  ///
  /// @param answer the model's own account of the edits, for the reasoning record
  /// @param keepsFailed whether edits that fail the check stay in the files
  Optional<StepError> apply(
      ChangeSet edits,
      String answer,
      TaskScope.Task<Optional<StepError>> check,
      boolean keepsFailed)
      throws InterruptedException {
    Optional<StepError> refusal = refusal(edits, null);
    return refusal.isPresent() ? refusal : write(edits, answer, check, keepsFailed);
  }

  /// Writes the work that won a race, and was checked in its workspace. The caller must be inside
  /// [#exclusively].
  Optional<StepError> applyWinner(ChangeSet edits, String answer, Race race)
      throws InterruptedException {
    Optional<StepError> refusal = refusal(edits, race);
    return refusal.isPresent() ? refusal : write(edits, answer, Optional::empty, false);
  }

  private Optional<StepError> write(
      ChangeSet edits,
      String answer,
      TaskScope.Task<Optional<StepError>> check,
      boolean keepsFailed)
      throws InterruptedException {
    Path root = rootOf(run).root();
    Checkpoint checkpoint;
    try {
      checkpoint = Checkpoint.before(edits, root, run.id(), key, run.workspace().environment());
    } catch (DiagnosticException e) {
      return Optional.of(unusable(e));
    }
    try {
      edits.writeTo(root);
    } catch (DiagnosticException e) {
      return Optional.of(withRollback(unusable(e), checkpoint));
    }
    Optional<StepError> error;
    try {
      error = check.run();
    } catch (InterruptedException | RuntimeException | Error e) {
      rollBack(checkpoint).ifPresent(left -> run.warn(at, left.message() + "\n" + left.help()));
      throw e;
    }
    if (error.isPresent() && !keepsFailed) {
      return Optional.of(withRollback(error.get(), checkpoint));
    }
    try {
      tell("changed", checkpoint);
      if (error.isEmpty() && !edits.paths().isEmpty()) {
        new EditRecordWriter(run, at, root).record(edits, answer);
      }
      return error;
    } finally {
      uninterrupted(checkpoint::accept);
    }
  }

  /// Asks the user, if the run has `--confirm-edits`. If nobody answers, the run pauses.
  private Optional<StepError> refusal(ChangeSet edits, @Nullable Race race)
      throws InterruptedException {
    if (!run.options().edits().confirm() || edits.paths().isEmpty()) {
      return Optional.empty();
    }
    String diff = edits.diff();
    Optional<Boolean> consent =
        run.ask(at, Question.ofEdits(diff), () -> run.options().prompter().approve(diff, race));
    if (consent.isEmpty()) {
      return Optional.of(
          StepError.pause(
              "step `" + at.label() + "` would make these edits:\n" + diff.stripTrailing(),
              "--yes"));
    }
    return consent.get()
        ? Optional.empty()
        : Optional.of(StepError.of("edit", Diagnostic.error("you declined the edits")));
  }

  static StepError unusable(DiagnosticException e) {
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
    run.tell(at, paths.isEmpty() ? "no file needed a change" : verb + " " + EditRules.named(paths));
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

  private List<Checkpoint> leftovers() {
    return Checkpoint.of(run.id(), directories()).stream()
        .filter(earlier -> earlier.isUnfinished() || earlier.hasKey(key))
        .toList();
  }

  private LokDirectories directories() {
    return run.workspace().environment().directories();
  }
}
