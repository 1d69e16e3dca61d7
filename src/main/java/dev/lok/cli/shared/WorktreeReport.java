package dev.lok.cli.shared;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.edit.Checkpoint;
import dev.lok.engine.event.RunResult;
import dev.lok.engine.event.Status;
import dev.lok.files.Folders;
import dev.lok.git.Worktree;
import dev.lok.project.Project;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Commits the work of a `--worktree` run that ended well, and names all that its branch lacks.
record WorktreeReport(CommandContext context, Worktree worktree) {
  private static final int MOST_NAMED = 20;

  /// What the branch does not hold.
  ///
  /// @param uncommitted paths from the top of the worktree
  /// @param failure why a run that ended well could not be committed
  record Result(List<String> uncommitted, @Nullable Diagnostic failure) {}

  Result conclude(RunResult run) throws InterruptedException {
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

  private Result commitAndReport(RunResult run) throws InterruptedException {
    String folder = context.environment().display(worktree.tree().top());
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
    context
        .console()
        .notice(
            Line.of(Style.ACCENT, "worktree:")
                .add(
                    " "
                        + folder
                        + (committed
                            ? "; `git merge " + worktree.branch() + "` takes its changes"
                            : ", on the branch " + worktree.branch())
                        + (left.ignoredFolders().isEmpty()
                            ? ""
                            : "; git ignores " + named(left.ignoredFolders()))));
    return new Result(left.all(), failure);
  }

  /// The files that the run's edits changed, from the top of the worktree.
  private List<String> editedFiles(RunResult run) {
    Path root = Folders.resolved(Project.rootOf(worktree.counterpart()));
    return Checkpoint.of(run.id(), context.environment().directories()).stream()
        .flatMap(checkpoint -> checkpoint.paths().stream())
        .map(path -> worktree.tree().top().relativize(root.resolve(path)).toString())
        .toList();
  }

  private void warn(String message, String help) {
    context.console().report(Diagnostic.warning(message).help(help));
  }

  private static String named(List<String> paths) {
    return String.join(", ", paths.subList(0, Math.min(paths.size(), MOST_NAMED)))
        + (paths.size() > MOST_NAMED ? " and " + (paths.size() - MOST_NAMED) + " more" : "");
  }
}
