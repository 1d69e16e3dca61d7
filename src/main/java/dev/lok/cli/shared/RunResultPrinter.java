package dev.lok.cli.shared;

import dev.lok.cli.view.AnswerView;
import dev.lok.cli.view.FindingsView;
import dev.lok.cli.view.GitHubActionsView;
import dev.lok.cli.view.MarkdownView;
import dev.lok.cli.view.RaceReport;
import dev.lok.cli.view.ScoreboardView;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.consensus.NamedAnswer;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.event.ItemLabel;
import dev.lok.engine.event.RunResult;
import dev.lok.engine.event.Status;
import dev.lok.engine.event.StepResult;
import dev.lok.eval.Evaluation;
import dev.lok.json.Json;
import dev.lok.review.Review;
import dev.lok.run.ReviewGate;
import dev.lok.run.RunOutcome;
import dev.lok.workflow.Action;
import dev.lok.workflow.Step;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Prints the outcome of a run: its summary, its results, its problems, and how to resume it.
record RunResultPrinter(CommandContext context, RunOutcome outcome) {
  void print() {
    Console console = context.console();
    RunResult result = outcome.result();
    PreparedWorkflow prepared = outcome.prepared();
    Review review = result.review();
    boolean hasFile = outcome.request().output() != null;
    // With `-o FILE`, `--format` applies to the file and not to stdout.
    ReviewGate gate = hasFile ? ReviewGate.OPEN : outcome.request().review();
    boolean printsAnnotations = review != null && gate.format() == ReviewGate.Format.GITHUB;
    // A failed run may not have saved its result, so the result is printed and not lost.
    boolean failed = outcome.exitCode() == ExitCode.FAILED || outcome.exitCode() == ExitCode.PAUSED;
    console.status(summary(result));
    if (context.flags().json) {
      context.emit("result", outcome.toJson());
    } else if (printsAnnotations) {
      console.commands(results(result, gate));
    } else if (!hasFile || failed || (review != null && prepared.workflow().isReview())) {
      console.result(results(result, gate));
    }
    var races =
        new RaceReport(
            result.steps(),
            outcome.worktree() == null && outcome.branch() == null,
            console.statusWidth());
    races.lines().forEach(console::status);
    if (console.isInActions()) {
      new GitHubActionsView(
              console, outcome.environment(), prepared.workspace().backends().secrets())
          .conclude(result, races.linesWithoutCommands(), !printsAnnotations);
    }
    outcome.problems().forEach(console::report);
    if (result.resume() != null) {
      if (hasUndecidedWork()) {
        console.notice(Line.of(Style.ACCENT, "work so far:").add(" lok runs diff " + result.id()));
      }
      console.notice(Line.of(Style.ACCENT, "resume:").add(" " + result.resume()));
    }
  }

  /// Whether the run stopped while agents were at work. No race has ended then, so no summary
  /// mentions their changes.
  private boolean hasUndecidedWork() {
    return new AttemptStore(outcome.prepared().workspace().environment())
        .of(outcome.result().id()).stream()
            .anyMatch(
                attempt -> attempt.verdict() == Attempt.Verdict.OPEN && attempt.size().files() > 0);
  }

  private List<Line> results(RunResult result, ReviewGate gate) {
    if (outcome.verdict() instanceof Evaluation evaluation) {
      return new ScoreboardView(evaluation.board(), context.console().proseWidth()).lines();
    }
    // The steps' outputs are only input for the scores, and there are none before the end.
    if (result.status() == Status.PAUSED && Evaluation.isWorkflow(result.workflow())) {
      return List.of(Line.of(Style.DIM, "There are no scores until the evaluation has finished."));
    }
    PreparedWorkflow prepared = outcome.prepared();
    boolean quiet = context.console().verbosity() == Console.Verbosity.QUIET;
    Review review = result.review();
    Optional<List<String>> document =
        review == null || gate.format() == null ? Optional.empty() : gate.format().document(review);
    if (document.isPresent()) {
      return document.get().stream().map(Line::of).toList();
    }
    boolean showsFindings = review != null && gate.showsFindings(prepared.workflow());
    if (result.status() == Status.OK && (prepared.hasOneResult() || quiet) && !showsFindings) {
      return result.output().isEmpty()
          ? List.of()
          : shown(
              result.output().endsWith("\n")
                  ? result.output().substring(0, result.output().length() - 1)
                  : result.output(),
              result.steps());
    }
    var lines =
        new ArrayList<>(
            review == null
                ? List.of()
                : new FindingsView(context.console().proseWidth()).of(review));
    for (int i = 0; i < result.steps().size(); i++) {
      Step step = prepared.workflow().steps().get(i);
      if (!(step.action() instanceof Action.Gather) && (review == null || !step.isReview())) {
        addStep(result.steps().get(i), quiet, lines);
      }
    }
    return lines;
  }

  private void addStep(StepResult step, boolean quiet, List<Line> lines) {
    // Whatever went wrong, answers that were paid for are shown.
    Map<String, List<NamedAnswer>> paidFor = step.outcome().opinionsByPart(step.name());
    if (paidFor.isEmpty() && (quiet || step.status() != Status.OK)) {
      return;
    }
    if (step.outcome().items().isEmpty() && step.status() == Status.OK) {
      addSection(Line.of(Style.BOLD, step.name()), step.outcome().output(), step, lines);
    } else if (step.outcome().items().isEmpty()) {
      paidFor.forEach(
          (part, namedAnswers) ->
              addSection(
                  Line.of(Style.BOLD, part), NamedAnswer.labelled(namedAnswers), step, lines));
    }
    for (Json item : step.outcome().items()) {
      String which = "[" + item.get("index").display() + "] " + ItemLabel.of(item.get("item"), 60);
      addSection(
          Line.of(Style.BOLD, step.name()).add(Style.DIM, which),
          item.get("output").display(),
          step,
          lines);
    }
  }

  private void addSection(Line title, String text, StepResult step, List<Line> lines) {
    if (!text.isEmpty()) {
      lines.addAll(lines.isEmpty() ? List.of() : List.of(Line.EMPTY));
      lines.add(Line.of(Style.ACCENT, "── ").add(title));
      lines.addAll(shown(text, List.of(step)));
    }
  }

  /// Renders the models' part of the text for a person. Any other reader gets it unchanged.
  private List<Line> shown(String text, List<StepResult> sources) {
    Console console = context.console();
    if (!console.showsResults() || outcome.request().output() != null) {
      return List.of(Line.of(text));
    }
    return new AnswerView(new MarkdownView(console.proseWidth(), console.coloursResults()))
        .lines(text, sources.stream().map(StepResult::outcome).toList());
  }

  private static Line summary(RunResult result) {
    var parts = new ArrayList<>(List.of(MessageText.duration(result.duration())));
    long reused = result.steps().stream().filter(StepResult::reused).count();
    if (reused > 0) {
      parts.add(MessageText.count(reused, "step") + " reused");
    }
    parts.addAll(result.usage().figures());
    String verb = result.status() == Status.OK ? "done" : MessageText.keyword(result.status());
    return Line.of(StatusSymbols.style(result.status()), verb)
        .add(Style.DIM, " · " + String.join(" · ", parts));
  }
}
