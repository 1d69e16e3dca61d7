package dev.lok.run;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.Checkpoint;
import dev.lok.engine.event.RunResult;
import dev.lok.engine.event.Status;
import dev.lok.files.Folders;
import dev.lok.git.Worktree;
import dev.lok.process.Environment;
import dev.lok.project.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/// Commits the work of a successful `--worktree` run, and warns of changes that the branch lacks.
record WorktreeCommitter(
    Worktree worktree, Environment environment, Consumer<Diagnostic> warnings) {
  private static final int MOST_NAMED = 20;

  WorktreeResult finish(RunResult run) throws InterruptedException {
    // A cancelled run has edits to account for too, and git cannot run on an interrupted thread.
    boolean interrupted = Thread.interrupted();
    try {
      return commitAndReport(run);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private WorktreeResult commitAndReport(RunResult run) throws InterruptedException {
    String folder = environment.display(worktree.tree().top());
    boolean committed = false;
    Diagnostic failure = null;
    var left = new Worktree.Leftovers(List.of(), List.of());
    try {
      if (run.status() == Status.OK) {
        worktree.requireOnBranch();
        committed = worktree.commit("Run " + run.workflow());
      }
    } catch (DiagnosticException e) {
      failure =
          Diagnostic.error("the run's changes are not committed: " + e.firstError().message())
              .help("they are in " + folder + "; commit them there");
    }
    try {
      left = worktree.leftovers(editedFiles(run));
    } catch (DiagnosticException e) {
      warn("cannot tell what the branch lacks: " + e.firstError().message(), "look in " + folder);
    }
    if (!left.changes().isEmpty()) {
      warn(
          "the branch " + worktree.branch() + " lacks the changes to " + named(left.changes()),
          (run.status() == Status.OK && failure == null
                  ? "git does not commit what it is set to ignore, or what is in a submodule or outside a sparse checkout"
                  : "nothing is committed until a run ends well")
              + "; copy what you need from "
              + folder
              + " before you remove it");
    }
    return new WorktreeResult(worktree, folder, committed, left, failure);
  }

  /// Returns the files that the run's edits changed, relative to the top of the worktree.
  private List<String> editedFiles(RunResult run) {
    Path root = Folders.resolved(Project.rootOf(worktree.counterpart()));
    return Checkpoint.of(run.id(), environment.directories()).stream()
        .flatMap(checkpoint -> checkpoint.paths().stream())
        .map(path -> worktree.tree().top().relativize(root.resolve(path)).toString())
        .toList();
  }

  private void warn(String message, String help) {
    warnings.accept(Diagnostic.warning(message).help(help));
  }

  static String named(List<String> paths) {
    return MessageText.firstOf(paths, MOST_NAMED);
  }
}
