package dev.lok.cli.shared;

import dev.lok.cli.view.GitHubActionsView;
import dev.lok.cli.view.JsonLinesView;
import dev.lok.cli.view.LiveView;
import dev.lok.cli.view.PlainView;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.ReadOnlyPolicy;
import dev.lok.engine.event.RunResult;
import dev.lok.engine.resume.ClaimedRun;
import dev.lok.engine.state.AttemptOptions;
import dev.lok.git.Worktree;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Starts a run as its flags say, and shows it as it goes.
///
/// @param answers for input steps
/// @param file where the output goes in place of stdout
public record RunPresenter(
    CommandContext context,
    RunLimitFlags flags,
    EditFlags edits,
    Map<String, String> answers,
    ReviewGate gate,
    @Nullable Path file) {
  public static RunPresenter of(CommandContext context, RunLimitFlags flags, @Nullable Path file) {
    var _ = flags.budget(); // It refuses a bad limit before anything is read.

    if (!flags.dryRun()) {
      context.warmUp();
    }
    return new RunPresenter(context, flags, new EditFlags(), Map.of(), ReviewGate.OPEN, file);
  }

  RunPresenter with(EditFlags editing, Map<String, String> given) {
    return new RunPresenter(context, flags, editing, given, gate, file);
  }

  public RunPresenter with(ReviewGate review) {
    if (context.flags().json && review.format() != null && file == null) {
      throw Diagnostic.error("--json and --format both want stdout")
          .help("keep one, or add -o FILE for the format")
          .usageError();
    }
    return new RunPresenter(context, flags, edits, answers, review, file);
  }

  /// Runs the job, once the project is trusted as far as it has to be. A dry run only shows it.
  public ExitCode follow(PreparedWorkflow loaded, @Nullable ClaimedRun earlier)
      throws InterruptedException {
    if (flags.dryRun()) {
      return preview(loaded, null);
    }
    GlobalFlags.AgentTerms agent = context.flags().agent;
    boolean mayWrite = agent == null || agent.mayWrite();
    if (!mayWrite) {
      ReadOnlyPolicy.require(loaded);
    }
    PreparedWorkflow checked = loaded.trusted(agent != null, new TrustPrompt(context));
    Json before = earlier == null ? Json.NULL : earlier.settings();
    Path target =
        file != null || before.get("output").isNull()
            ? file
            : Path.of(before.get("output").string());
    boolean noCache = flags.noCache() || before.get("no_cache").isTrue();
    ReviewGate review = gate.over(ReviewGate.of(before.get("review")));
    review.check(checked.workflow());
    Set<String> known = review.knownFindings(context);
    AttemptOptions.Edits editing = edits.over(before);
    Optional<Worktree> worktree = edits.worktree(checked, before);
    PreparedWorkflow prepared =
        worktree.map(tree -> checked.in(tree.counterpart())).orElse(checked);
    Json settings =
        context
            .whereabouts()
            .with("output", Objects.toString(target, null))
            .with("no_cache", noCache)
            .with("review", review.toJson())
            .with("confirm_edits", editing.confirm())
            .with("verify", editing.verify())
            .with("worktree", worktree.map(tree -> tree.tree().top().toString()).orElse(null))
            .with("branch", worktree.map(Worktree::branch).orElse(null));
    var options =
        new AttemptOptions(
            flags.budget(),
            !noCache,
            answers,
            new TerminalPrompter(context),
            mayWrite,
            editing,
            known,
            settings);
    RunResult result = runInView(prepared, options, earlier);
    Json.Obj json = context.flags().json ? result.toJson() : Json.object();
    if (worktree.isPresent()) {
      WorktreeReport.Result left = new WorktreeReport(context, worktree.get()).conclude(result);
      json =
          json.with("worktree", settings.get("worktree"))
              .with("branch", settings.get("branch"))
              .with("uncommitted", Json.strings(left.uncommitted()));
      result = left.failure() == null ? result : result.failedBy(left.failure());
    }
    if (result.isRefused()) {
      throw new DiagnosticException(ExitCode.USAGE, result.problems());
    }
    return new RunResultPrinter(context, prepared, review, target).show(result, json);
  }

  /// Shows what the job would do. `run` is the id of the run that it would go on with.
  public ExitCode preview(PreparedWorkflow prepared, @Nullable String run) {
    gate.check(prepared.workflow());
    var lines = new ArrayList<>(WorkflowDescriber.plan(prepared.workflow(), prepared.workspace()));
    if (run != null) {
      lines.add(
          Line.of(
              Style.DIM,
              "Finished work of run "
                  + run
                  + " would be reused where it still holds; `lok runs show "
                  + run
                  + "` lists it."));
    }
    return context.show(
        WorkflowDescriber.toJson(prepared.workflow(), prepared.workspace()).with("dry_run", true),
        lines);
  }

  private RunResult runInView(
      PreparedWorkflow prepared, AttemptOptions options, @Nullable ClaimedRun earlier)
      throws InterruptedException {
    Console console = context.console();
    if (context.flags().events) {
      return prepared.run(
          options, earlier, new JsonLinesView(console, context::emit), console::report);
    }
    if (console.isInActions()) {
      return prepared.run(
          options,
          earlier,
          new GitHubActionsView(
              context.console(), context.environment(), prepared.workspace().backends().secrets()),
          console::report);
    }
    if (console.canAnimate() && console.verbosity() != Console.Verbosity.QUIET) {
      try (var view = new LiveView(console, prepared.workspace().backends().secrets())) {
        return prepared.run(options, earlier, view, console::report);
      }
    }
    return prepared.run(options, earlier, new PlainView(console), console::report);
  }
}
