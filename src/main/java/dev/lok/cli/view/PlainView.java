package dev.lok.cli.view;

import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.Status;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepResult;
import dev.lok.run.attempt.AttemptText;
import dev.lok.worktree.Attempt;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/// Shows a run as plain lines, for pipes and CI.
public final class PlainView implements Consumer<Event> {
  private final Console console;
  private final boolean showsSkipped;
  private final Map<Attempt.Origin, Attempt.State> shownStates = new ConcurrentHashMap<>();
  private final Set<String> startedCalls = ConcurrentHashMap.newKeySet();

  public PlainView(Console console) {
    this(console, true);
  }

  public PlainView(Console console, boolean showsSkipped) {
    this.console = console;
    this.showsSkipped = showsSkipped;
  }

  @Override
  public void accept(Event event) {
    switch (event) {
      case Event.StepStarted(StepAddress at) -> console.status(Line.of("▸ " + at.label()));
      case Event.StepEnded(StepAddress at, StepResult result) -> show(at, result);
      case Event.Remark remark -> show(remark);
      case Event.Detail(StepAddress at, String text) -> console.debug(at.label() + ": " + text);
      case Event.Cached hit -> show(hit);
      case Event.ToolUsed use -> show(use);
      case Event.AttemptChanged(StepAddress at, Attempt attempt) -> show(at, attempt);
      case Event.RunStarted _,
          Event.RaceEnded _,
          Event.WorkflowStarted _,
          Event.Worked _,
          Event.Discarded _,
          Event.Tolerated _,
          Event.QuestionAsked _,
          Event.QuestionEnded _,
          Event.Advanced _,
          Event.CallStarted _,
          Event.Streamed _,
          Event.CallEnded _ -> {}
    }
  }

  private void show(StepAddress at, StepResult result) {
    if (showsSkipped || result.status() != Status.SKIPPED) {
      console.status(
          StatusSymbols.sign(result.status()).add(at.label() + "  " + StatusSymbols.note(result)));
    }
  }

  private void show(Event.Remark remark) {
    String text = remark.at().label() + ": " + remark.text();
    if (remark.isWarning()) {
      console.report(Diagnostic.warning(text));
    } else {
      console.status(Line.of("  " + text));
    }
  }

  /// Prints a call once: when it starts or, if the agent reports only that, when it ends.
  private void show(Event.ToolUsed use) {
    String lead = use.at().label() + ": " + use.backend() + ": ";
    String line = lead + AttemptLabels.call(use.call());
    if (!use.call().isDone()) {
      startedCalls.add(line);
      console.debug(line);
    } else if (!startedCalls.remove(line) && !use.call().subject().isEmpty()) {
      console.debug(line);
    }
  }

  /// Prints a change of state. A mere change in the number of files would flood a log.
  private void show(StepAddress at, Attempt attempt) {
    if (shownStates.put(attempt.origin(), attempt.state()) == attempt.state()) {
      return;
    }
    Line line =
        Line.of("  " + at.label() + ": " + attempt.backend() + " ")
            .add(AttemptLabels.state(attempt));
    if (!attempt.state().isUnderWay()) {
      line =
          line.add("  ")
              .add(AttemptLabels.size(attempt.size()))
              .add("  " + MessageText.duration(attempt.progress().time()))
              .add(AttemptText.cost(attempt).map(cost -> "  " + cost).orElse(""));
    }
    Line detail = AttemptLabels.detail(attempt);
    console.status(detail.width() == 0 ? line : line.add("  ").add(detail));
  }

  /// Prints even with `--quiet`, so that the user never mistakes a cached answer for a new one.
  private void show(Event.Cached hit) {
    console.notice(
        Line.of(
            Style.DIM,
            "  "
                + hit.at().label()
                + ": "
                + hit.backend()
                + "'s answer is cached, from "
                + MessageText.duration(hit.age())
                + " ago; --no-cache asks again"));
  }
}
