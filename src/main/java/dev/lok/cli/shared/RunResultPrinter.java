package dev.lok.cli.shared;

import static java.util.stream.Collectors.joining;

import dev.lok.cli.view.GitHubActionsView;
import dev.lok.cli.view.ProblemJson;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.consensus.NamedAnswer;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.event.RunResult;
import dev.lok.engine.event.Status;
import dev.lok.engine.event.StepResult;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.review.Review;
import dev.lok.workflow.Action;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Prints a run's results, or saves them, and works out the exit code.
///
/// @param file where the result goes in place of stdout
record RunResultPrinter(
    CommandContext context, PreparedWorkflow prepared, ReviewGate gate, @Nullable Path file) {
  /// `json` is what `--json` prints.
  ExitCode show(RunResult result, Json.Obj json) {
    Console console = context.console();
    Review review = result.review();
    boolean ok = result.status() == Status.OK;
    var problems = new ArrayList<>(result.problems());
    // An incomplete review is saved too, or an earlier clean one would pass for this one.
    if (file != null && (ok || savesReview(result))) {
      problems.addAll(save(result, file));
    }
    // A tolerated failure must not let a gate pass over code that nobody saw.
    if (ok && review != null) {
      gate.incompleteness(review).ifPresent(problems::add);
    }
    boolean failed = !ok || !problems.isEmpty();
    if (!failed && review != null) {
      gate.objection(review).ifPresent(problems::add);
    }
    boolean printsAnnotations =
        file == null && review != null && gate.format() == ReviewGate.Format.GITHUB;
    console.status(summary(result));
    if (context.flags().json) {
      boolean hasErrors = problems.stream().anyMatch(Diagnostic::isError);
      context.emit("result", hasErrors ? ProblemJson.failed(json, problems.getFirst()) : json);
    } else if (file == null || failed || (review != null && prepared.workflow().isReview())) {
      List<Line> lines = results(result, file == null ? gate : ReviewGate.OPEN);
      if (printsAnnotations) {
        console.commands(lines);
      } else {
        console.result(lines);
      }
    }
    if (console.isInActions()) {
      new GitHubActionsView(
              context.console(), context.environment(), prepared.workspace().backends().secrets())
          .conclude(result, !printsAnnotations);
    }
    problems.forEach(console::report);
    if (result.resume() != null) {
      console.notice(Line.of(Style.ACCENT, "resume:").add(" " + result.resume()));
    }
    return result.status() == Status.PAUSED
        ? ExitCode.PAUSED
        : failed ? ExitCode.FAILED : problems.isEmpty() ? ExitCode.DONE : ExitCode.CHECK;
  }

  private boolean savesReview(RunResult result) {
    return result.review() != null && (gate.format() != null || prepared.workflow().isReview());
  }

  /// A result that cannot be saved is printed, so that it is not lost.
  private List<Diagnostic> save(RunResult result, Path target) {
    String text =
        result.review() != null && savesReview(result)
            ? gate.lines(result.review(), ReviewGate.Format.MARKDOWN, Integer.MAX_VALUE).stream()
                .map(Line::text)
                .collect(joining("\n"))
            : result.output();
    var problems = new Diagnostics();
    problems.attempt(
        () -> {
          SafeWrites.replace(target, text.isEmpty() || text.endsWith("\n") ? text : text + "\n");
          context.console().status(Line.of("wrote " + context.environment().display(target)));
          if (text.isEmpty()) {
            context
                .console()
                .report(
                    Diagnostic.warning("the run's output is empty, and so is that file")
                        .help("it is the last step's, unless the workflow sets `output`"));
          }
          return target;
        });
    return problems.list();
  }

  private List<Line> results(RunResult result, ReviewGate form) {
    boolean quiet = context.console().verbosity() == Console.Verbosity.QUIET;
    Review review = result.review();
    if (review != null && form.format() != null && form.format() != ReviewGate.Format.TEXT) {
      return form.lines(review, ReviewGate.Format.TEXT, Integer.MAX_VALUE);
    }
    boolean showsFindings =
        review != null && (form.format() != null || prepared.workflow().isReview());
    if (result.status() == Status.OK && (prepared.hasOneResult() || quiet) && !showsFindings) {
      return result.output().isEmpty()
          ? List.of()
          : List.of(
              Line.of(
                  result.output().endsWith("\n")
                      ? result.output().substring(0, result.output().length() - 1)
                      : result.output()));
    }
    var lines =
        new ArrayList<>(
            review == null
                ? List.of()
                : form.lines(review, ReviewGate.Format.TEXT, context.console().proseWidth()));
    for (int i = 0; i < result.steps().size(); i++) {
      Step step = prepared.workflow().steps().get(i);
      if (!(step.action() instanceof Action.Gather) && (review == null || !step.isReview())) {
        addStep(result.steps().get(i), quiet, lines);
      }
    }
    return lines;
  }

  private static void addStep(StepResult step, boolean quiet, List<Line> lines) {
    // Whatever went wrong, answers that were paid for are shown.
    Map<String, List<NamedAnswer>> paidFor = step.outcome().opinionsByPart(step.name());
    if (paidFor.isEmpty() && (quiet || step.status() != Status.OK)) {
      return;
    }
    if (step.outcome().items().isEmpty() && step.status() == Status.OK) {
      addSection(Line.of(Style.BOLD, step.name()), step.outcome().output(), lines);
    } else if (step.outcome().items().isEmpty()) {
      paidFor.forEach(
          (part, namedAnswers) ->
              addSection(Line.of(Style.BOLD, part), NamedAnswer.labelled(namedAnswers), lines));
    }
    for (Json item : step.outcome().items()) {
      String which =
          "["
              + item.get("index").display()
              + "] "
              + MessageText.glimpse(item.get("item").display(), 60);
      addSection(
          Line.of(Style.BOLD, step.name()).add(Style.DIM, which),
          item.get("output").display(),
          lines);
    }
  }

  private static void addSection(Line title, String text, List<Line> lines) {
    if (!text.isEmpty()) {
      lines.addAll(lines.isEmpty() ? List.of() : List.of(Line.EMPTY));
      lines.add(Line.of(Style.ACCENT, "── ").add(title));
      lines.add(Line.of(text));
    }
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
