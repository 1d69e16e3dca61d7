package dev.lok.cli;

import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.engine.Job;
import dev.lok.engine.ReadOnly;
import dev.lok.engine.Resumption;
import dev.lok.engine.RunResult;
import dev.lok.engine.Terms;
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
record RunReport(
    Invocation invocation,
    RunFlags flags,
    EditFlags edits,
    Map<String, String> answers,
    Gate gate,
    @Nullable Path file) {
  static RunReport of(Invocation invocation, RunFlags flags, @Nullable Path file) {
    var _ = flags.budget(); // It refuses a bad limit before anything is read.

    if (!flags.dryRun()) {
      invocation.warmUp();
    }
    return new RunReport(invocation, flags, new EditFlags(), Map.of(), Gate.OPEN, file);
  }

  RunReport with(EditFlags editing, Map<String, String> given) {
    return new RunReport(invocation, flags, editing, given, gate, file);
  }

  RunReport with(Gate review) {
    if (invocation.flags().json && review.format() != null && file == null) {
      throw Diagnostic.error("--json and --format both want stdout")
          .help("keep one, or add -o FILE for the format")
          .refusal();
    }
    return new RunReport(invocation, flags, edits, answers, review, file);
  }

  /// Runs the job, once the project is trusted as far as it has to be. A dry run only shows it.
  ExitCode follow(Job loaded, @Nullable Resumption earlier) throws InterruptedException {
    if (flags.dryRun()) {
      return preview(loaded, null);
    }
    GlobalFlags.AgentTerms agent = invocation.flags().agent;
    boolean mayWrite = agent == null || agent.mayWrite();
    if (!mayWrite) {
      ReadOnly.require(loaded);
    }
    Job checked = loaded.trusted(agent != null, new Consent(invocation));
    Json before = earlier == null ? Json.NULL : earlier.settings();
    Path target =
        file != null || before.get("output").isNull()
            ? file
            : Path.of(before.get("output").string());
    boolean noCache = flags.noCache() || before.get("no_cache").isTrue();
    Gate review = gate.over(Gate.of(before.get("review")));
    review.check(checked.workflow());
    Set<String> known = review.knownFindings(invocation);
    Terms.Edits editing = edits.over(before);
    Optional<Worktree> worktree = edits.worktree(checked, before);
    Job job = worktree.map(tree -> checked.in(tree.counterpart())).orElse(checked);
    Json settings =
        invocation
            .whereabouts()
            .with("output", Objects.toString(target, null))
            .with("no_cache", noCache)
            .with("review", review.toJson())
            .with("confirm_edits", editing.confirm())
            .with("verify", editing.verify())
            .with("worktree", worktree.map(tree -> tree.tree().top().toString()).orElse(null))
            .with("branch", worktree.map(Worktree::branch).orElse(null));
    var terms =
        new Terms(
            flags.budget(),
            !noCache,
            answers,
            new Interview(invocation),
            mayWrite,
            editing,
            known,
            settings);
    RunResult result = runInView(job, terms, earlier);
    Json.Obj json = invocation.flags().json ? result.toJson() : Json.object();
    if (worktree.isPresent()) {
      WorktreeReport.Result left = new WorktreeReport(invocation, worktree.get()).conclude(result);
      json =
          json.with("worktree", settings.get("worktree"))
              .with("branch", settings.get("branch"))
              .with("uncommitted", Json.strings(left.uncommitted()));
      result = left.failure() == null ? result : result.failedBy(left.failure());
    }
    if (result.isRefused()) {
      throw new DiagnosticException(ExitCode.USAGE, result.problems());
    }
    return new RunOutput(invocation, job, review, target).show(result, json);
  }

  /// Shows what the job would do. `run` is the id of the run that it would go on with.
  ExitCode preview(Job job, @Nullable String run) {
    gate.check(job.workflow());
    var lines = new ArrayList<>(WorkflowText.plan(job.workflow(), job.workspace()));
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
    return invocation.show(
        WorkflowText.toJson(job.workflow(), job.workspace()).with("dry_run", true), lines);
  }

  private RunResult runInView(Job job, Terms terms, @Nullable Resumption earlier)
      throws InterruptedException {
    Console console = invocation.console();
    if (invocation.flags().events) {
      return job.run(terms, earlier, new EventView(invocation), console::report);
    }
    if (console.isInActions()) {
      return job.run(
          terms,
          earlier,
          new ActionsView(invocation, job.workspace().backends().secrets()),
          console::report);
    }
    if (console.canAnimate() && console.verbosity() != Console.Verbosity.QUIET) {
      try (var view = new LiveView(console, job.workspace().backends().secrets())) {
        return job.run(terms, earlier, view, console::report);
      }
    }
    return job.run(terms, earlier, new PlainView(console), console::report);
  }
}
