package dev.lok.cli;

import dev.lok.consensus.Opinion;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.engine.Job;
import dev.lok.engine.Resumption;
import dev.lok.engine.RunResult;
import dev.lok.engine.Status;
import dev.lok.engine.StepResult;
import dev.lok.engine.Terms;
import dev.lok.files.SafeWrites;
import dev.lok.git.Worktree;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Shows a run as it goes, and then its results.
///
/// @param answers for input steps
/// @param file where the output goes in place of stdout
record RunReport(
    Invocation invocation,
    RunFlags flags,
    EditFlags edits,
    Map<String, String> answers,
    @Nullable Path file) {
  RunReport {
    var _ = flags.budget();
    invocation.warmUp();
  }

  /// Runs the job, once the project is trusted as far as it has to be.
  ExitCode follow(Job checked, @Nullable Resumption earlier) throws InterruptedException {
    if (!checked.isProjectsOwn()) {
      invocation.requireTrust(checked.workspace(), checked.files());
    }
    Json before = earlier == null ? Json.NULL : earlier.settings();
    Path target =
        file != null || before.get("output").isNull()
            ? file
            : Path.of(before.get("output").string());
    boolean noCache = flags.noCache() || before.get("no_cache").isTrue();
    Terms.Edits editing = edits.over(before);
    Optional<Worktree> worktree = edits.worktree(checked, before);
    Job job = worktree.map(tree -> checked.in(tree.counterpart())).orElse(checked);
    Json settings =
        invocation
            .whereabouts()
            .with("output", Objects.toString(target, null))
            .with("no_cache", noCache)
            .with("confirm_edits", editing.confirm())
            .with("verify", editing.verify())
            .with("worktree", worktree.map(tree -> tree.tree().top().toString()).orElse(null))
            .with("branch", worktree.map(Worktree::branch).orElse(null));
    var terms =
        new Terms(flags.budget(), !noCache, answers, new Interview(invocation), editing, settings);
    Console console = invocation.console();
    RunResult result;
    if (console.canAnimate() && console.verbosity() != Console.Verbosity.QUIET) {
      try (var view = new LiveView(console, job.workspace().backends().secrets())) {
        result = job.run(terms, earlier, view, console::report);
      }
    } else {
      result = job.run(terms, earlier, new PlainView(console), console::report);
    }
    Json.Obj json = invocation.flags().json ? result.toJson() : Json.object();
    if (worktree.isPresent()) {
      json = json.with("worktree", settings.get("worktree")).with("branch", settings.get("branch"));
      leave(worktree.get(), result);
    }
    return show(result, json, job.hasOneResult(), target);
  }

  /// Commits the work of a run that ended well, and says where it is.
  private void leave(Worktree worktree, RunResult result) throws InterruptedException {
    var problems = new ArrayList<Diagnostic>();
    boolean committed = false;
    try {
      committed = result.status() == Status.OK && worktree.commit("Run " + result.workflow());
    } catch (DiagnosticException e) {
      problems.add(e.firstError().as(Diagnostic.Severity.WARNING));
    }
    problems.forEach(invocation.console()::report);
    invocation
        .console()
        .notice(
            Line.of(Style.ACCENT, "worktree:")
                .add(
                    " "
                        + invocation.environment().display(worktree.tree().top())
                        + (committed
                            ? "; `git merge " + worktree.branch() + "` takes its changes"
                            : ", on the branch " + worktree.branch())));
  }

  private ExitCode show(
      RunResult result, Json.Obj json, boolean outputOnly, @Nullable Path target) {
    Console console = invocation.console();
    boolean ok = result.status() == Status.OK;
    List<Diagnostic> problems = ok && target != null ? save(result, target) : result.problems();
    console.status(summary(result));
    if (invocation.flags().json) {
      console.json(
          problems.stream().noneMatch(Diagnostic::isError)
              ? json
              : json.with("status", "failed")
                  .with("error", Invocation.toJson(problems.getFirst())));
    } else if (target == null || !problems.isEmpty() || !ok) {
      console.result(results(result, outputOnly, console.verbosity() == Console.Verbosity.QUIET));
    }
    problems.forEach(console::report);
    if (result.resume() != null) {
      console.notice(Line.of(Style.ACCENT, "resume:").add(" " + result.resume()));
    }
    return result.status() == Status.PAUSED
        ? ExitCode.PAUSED
        : ok && problems.isEmpty() ? ExitCode.DONE : ExitCode.FAILED;
  }

  /// A result that cannot be saved is printed, so that it is not lost.
  private List<Diagnostic> save(RunResult result, Path target) {
    var problems = new Diagnostics();
    problems.attempt(
        () -> {
          SafeWrites.replace(
              target,
              result.output().isEmpty() || result.output().endsWith("\n")
                  ? result.output()
                  : result.output() + "\n");
          invocation.console().status(Line.of("wrote " + invocation.environment().display(target)));
          if (result.output().isEmpty()) {
            invocation
                .console()
                .report(
                    Diagnostic.warning("the run's output is empty, and so is that file")
                        .help("it is the last step's, unless the workflow sets `output`"));
          }
          return target;
        });
    return problems.list();
  }

  private static List<Line> results(RunResult result, boolean outputOnly, boolean quiet) {
    if (result.status() == Status.OK && (outputOnly || quiet)) {
      return result.output().isEmpty()
          ? List.of()
          : List.of(Line.of(result.output().replaceFirst("\n\\z", "")));
    }
    var lines = new ArrayList<Line>();
    for (StepResult step : result.steps()) {
      // Whatever went wrong, answers that were paid for are shown.
      Map<String, List<Opinion>> paidFor = step.outcome().opinionsByPart(step.name());
      if (paidFor.isEmpty() && (quiet || step.status() != Status.OK)) {
        continue;
      }
      if (step.outcome().items().isEmpty()) {
        if (step.status() == Status.OK) {
          addSection(Line.of(Style.BOLD, step.name()), step.outcome().output(), lines);
        } else {
          paidFor.forEach(
              (part, opinions) ->
                  addSection(Line.of(Style.BOLD, part), Opinion.labelled(opinions), lines));
        }
        continue;
      }
      for (Json item : step.outcome().items()) {
        String which =
            "["
                + item.get("index").display()
                + "] "
                + Words.glimpse(item.get("item").display(), 60);
        addSection(
            Line.of(Style.BOLD, step.name()).add(Style.DIM, which),
            item.get("output").display(),
            lines);
      }
    }
    return lines;
  }

  private static void addSection(Line title, String text, List<Line> lines) {
    if (!text.isEmpty()) {
      lines.addAll(lines.isEmpty() ? List.of() : List.of(Line.EMPTY));
      lines.add(Line.of(Style.ACCENT, "── ").add(title));
      lines.add(Line.of(text));
    }
  }

  private static Line summary(RunResult result) {
    var parts = new ArrayList<>(List.of(Words.duration(result.duration())));
    long reused = result.steps().stream().filter(StepResult::reused).count();
    if (reused > 0) {
      parts.add(Words.count(reused, "step") + " reused");
    }
    parts.addAll(result.usage().figures());
    String verb = result.status() == Status.OK ? "done" : Words.keyword(result.status());
    return Line.of(Marks.style(result.status()), verb)
        .add(Style.DIM, " · " + String.join(" · ", parts));
  }
}
