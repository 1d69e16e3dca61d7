package dev.lok.cli.shared;

import dev.lok.cli.view.BatchingView;
import dev.lok.cli.view.GitHubActionsView;
import dev.lok.cli.view.LiveView;
import dev.lok.cli.view.PlainView;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.event.Event;
import dev.lok.project.Workspace;
import dev.lok.run.JsonEvents;
import dev.lok.run.RunListener;
import dev.lok.run.WorktreeResult;
import dev.lok.run.branch.BranchResult;
import dev.lok.workflow.WorkflowSource;
import java.util.function.Consumer;

/// Shows a run's progress in the view that suits the flags and the terminal.
public sealed class RunProgress implements RunListener permits Detacher.Progress {
  private final CommandContext context;
  private final boolean ownsProcess;
  private Consumer<Event> view;

  RunProgress(CommandContext context) {
    this(context, context.flags().agent == null);
  }

  /// @param ownsProcess false if the process has more to do, so that a stop must end only this run
  public RunProgress(CommandContext context, boolean ownsProcess) {
    this.context = context;
    this.ownsProcess = ownsProcess;
    this.view = new PlainView(context.console());
  }

  @Override
  public void beforeSteps(PreparedWorkflow prepared) {
    Console console = context.console();
    Workspace workspace = prepared.workspace();
    // A skipped step of a built-in workflow is one that the user neither wrote nor asked for.
    boolean showsSkipped =
        prepared.files().values().stream()
            .anyMatch(source -> source.origin() != WorkflowSource.Origin.BUILT_IN);
    if (context.flags().events) {
      view = new JsonEvents(console::debug, context::emit);
    } else if (console.isInActions()) {
      view =
          new GitHubActionsView(console, workspace.environment(), workspace.backends().secrets());
    } else if (console.canAnimate() && console.verbosity() != Console.Verbosity.QUIET) {
      view = new LiveView(console, workspace.backends().secrets(), showsSkipped);
    } else {
      view = new BatchingView(new PlainView(console, showsSkipped));
    }
  }

  @Override
  public void accept(Event event) {
    view.accept(event);
  }

  @Override
  public boolean ownsProcess() {
    return ownsProcess;
  }

  @Override
  public void afterSteps() {
    if (view instanceof LiveView live) {
      live.close();
    } else if (view instanceof BatchingView batching) {
      batching.flush();
    }
  }

  @Override
  public void worktreeFinished(WorktreeResult worktree) {
    context.console().notice(Line.of(Style.ACCENT, "worktree:").add(" " + worktree.summary()));
  }

  @Override
  public void branchFinished(BranchResult branch) {
    context.console().notice(Line.of(Style.ACCENT, "branch:").add(" " + branch.summary()));
  }

  @Override
  public void outputSaved(String file) {
    context.console().status(Line.of("wrote " + file));
  }
}
