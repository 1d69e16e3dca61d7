package dev.lok.wave;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.edit.Checkpoint;
import dev.lok.journal.Journal;
import dev.lok.run.attempt.AbandonedWorkspaces;
import dev.lok.wave.state.LocalTurn;
import dev.lok.wave.state.TurnRecord;
import dev.lok.worktree.AttemptStore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Removes what a recorded turn has left on this machine. Its journal and its attempts stay.
record TurnLeftovers(WaveContext context) {
  /// @param result how the turn ended, or null if the state no longer says
  void remove(LocalTurn local, TurnRecord.@Nullable Result result) throws InterruptedException {
    // A person resumes a run that needs an answer, and `runs prune` removes it in the end.
    if (result != TurnRecord.Result.NEEDS_ANSWER) {
      try {
        if (local.run() != null) {
          removeWorkspaces(local.run());
        }
        local.plan().removeFolder(context.directories());
      } catch (DiagnosticException e) {
        context.runs().warnings().accept(e.firstError().as(Diagnostic.Severity.WARNING));
      }
    }
    context.files().forgetTurn();
  }

  private void removeWorkspaces(String run) throws InterruptedException {
    Consumer<Diagnostic> warnings = context.runs().warnings();
    Journal.endSurvivors(run, context.directories(), warnings);
    new AbandonedWorkspaces(new AttemptStore(context.workspace().environment()), warnings)
        .removeOf(run);
    // The checkpoints are of the checkout's files, so `runs undo` would have nothing to restore.
    Checkpoint.of(run, context.directories()).forEach(Checkpoint::discard);
  }
}
