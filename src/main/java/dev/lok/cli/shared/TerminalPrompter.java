package dev.lok.cli.shared;

import dev.lok.cli.view.FindingsView;
import dev.lok.cli.view.RaceReport;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Question;
import dev.lok.review.Finding;
import dev.lok.run.RunPrompter;
import dev.lok.run.detach.ForegroundLink;
import dev.lok.worktree.Race;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Asks a run's questions at the terminal. Steps that run in parallel ask one after another.
final class TerminalPrompter implements RunPrompter {
  private final CommandContext context;
  private final Semaphore terminal = new Semaphore(1, true);

  TerminalPrompter(CommandContext context) {
    this.context = context;
  }

  @Override
  public Optional<String> ask(String question, List<String> options) throws InterruptedException {
    if (!context.mayAsk()) {
      return Optional.empty();
    }
    List<Line> lines = Menu.lines(question.strip(), options);
    terminal.acquire();
    try {
      Optional<String> typed = context.console().ask(lines, ">");
      while (typed.isPresent() && matchingOption(typed.get(), options).isEmpty()) {
        typed =
            context
                .console()
                .ask(
                    List.of(Line.of(Style.CAUTION, "Type one of the options, or its number.")),
                    ">");
      }
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      return typed.flatMap(answer -> matchingOption(answer, options));
    } finally {
      terminal.release();
    }
  }

  @Override
  public Optional<Boolean> approve(String diff, @Nullable Race race) throws InterruptedException {
    var shown = new ArrayList<>(StatusSymbols.diff(diff));
    if (race != null) {
      // The outcome comes last, since a long diff would push it off the screen.
      shown.add(Line.EMPTY);
      shown.addAll(RaceReport.outcomeOf(race, context.console().statusWidth()));
    }
    return approve(Question.ofEdits(diff), shown, "Apply these edits?");
  }

  @Override
  public Optional<Boolean> approveIssues(List<Finding> findings) throws InterruptedException {
    return approve(
        Question.ofIssues(findings),
        new FindingsView(context.console().proseWidth()).of(findings),
        "File " + MessageText.count(findings.size(), "issue") + "?");
  }

  @Override
  public boolean isGiven(List<Diagnostic> reasons) {
    return new TrustPrompt(context).isGiven(reasons);
  }

  private Optional<Boolean> approve(Question asked, List<Line> shown, String question)
      throws InterruptedException {
    ForegroundLink foreground = context.flags().foreground;
    Boolean decided =
        foreground == null ? null : foreground.handover().decisions().get(asked.digest());
    if (decided != null) {
      return Optional.of(decided);
    }
    if (!context.mayAsk()) {
      return context.flags().yes ? Optional.of(true) : Optional.empty();
    }
    terminal.acquire();
    try {
      Optional<Boolean> answer = context.console().askYesOrNo(shown, question);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      return answer;
    } finally {
      terminal.release();
    }
  }

  private static Optional<String> matchingOption(String typed, List<String> options) {
    return options.isEmpty() || options.contains(typed)
        ? Optional.of(typed)
        : IntStream.range(0, options.size())
            .filter(
                i ->
                    options.get(i).equalsIgnoreCase(typed) || typed.equals(Integer.toString(i + 1)))
            .mapToObj(options::get)
            .findFirst();
  }
}
