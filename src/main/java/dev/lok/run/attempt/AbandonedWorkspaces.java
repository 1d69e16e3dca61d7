package dev.lok.run.attempt;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.ProcessLock;
import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/// Removes the workspaces that killed runs have left, after saving the changes in them.
public record AbandonedWorkspaces(AttemptStore store, Consumer<Diagnostic> warnings) {
  /// Returns how many it removed. The workspaces of an active run stay.
  public int remove(List<RunEntry> runs) throws InterruptedException {
    Set<String> withAttempts = Set.copyOf(store.runs());
    int removed = 0;
    for (RunEntry run : runs) {
      removed += withAttempts.contains(run.id()) ? removeOf(run.id()) : 0;
    }
    return removed;
  }

  /// Does the same for one run.
  public int removeOf(String run) throws InterruptedException {
    int removed = 0;
    Optional<ProcessLock> hold = Journal.holdIdle(run, store.environment().directories(), warnings);
    if (hold.isPresent()) {
      try (var _ = hold.get()) {
        store.removeSnapshots(run);
        for (Attempt attempt : store.of(run)) {
          removed += store.hasWorkspace(attempt) && release(attempt) ? 1 : 0;
        }
      } catch (DiagnosticException e) {
        warnings.accept(e.firstError().as(Diagnostic.Severity.WARNING));
      }
    }
    return removed;
  }

  private boolean release(Attempt attempt) throws InterruptedException {
    try {
      var _ = store.release(attempt, warnings);
      return true;
    } catch (DiagnosticException e) {
      warnings.accept(
          Diagnostic.warning(
                  "the workspace "
                      + store.environment().display(attempt.origin().folder())
                      + " could not be saved: "
                      + e.firstError().message())
              .help("it stays until run " + attempt.origin().run() + " is deleted"));
      return false;
    }
  }
}
