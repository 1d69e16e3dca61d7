package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunIdArgument;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.view.RaceTable;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.journal.RecordedRun;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.StepEntry;
import dev.lok.journal.WorkRecord;
import dev.lok.json.Json;
import dev.lok.run.attempt.RunAttempts;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "show", description = "Show a run's prompts, answers, times and cost.")
@Example("lok runs show 5b1e0c")
final class RunsShowCommand implements Subcommand {
  @Mixin private final RunIdArgument run = new RunIdArgument();

  @Override
  public ExitCode run(CommandContext context) {
    RecordedRun recorded = run.recordedRun(context);
    RunAttempts attempts = RunAttempts.of(recorded.run(), new AttemptStore(context.environment()));
    return context.show(
        recorded.toJson().with("attempts", Json.array(attempts.all(), Attempt::toJson)),
        context.flags().json
            ? List.of()
            : Stream.concat(
                    lines(recorded).stream(),
                    lines(attempts, context.console().proseWidth()).stream())
                .toList());
  }

  private static List<Line> lines(RunAttempts attempts, int columns) {
    var lines = new ArrayList<Line>();
    for (List<Attempt> race : attempts.byStep()) {
      lines.add(Line.EMPTY);
      lines.add(
          Line.of(Style.ACCENT, "── ")
              .add(Style.BOLD, "attempts at " + race.getFirst().origin().step()));
      lines.addAll(new RaceTable(race, columns).lines());
    }
    if (!lines.isEmpty()) {
      lines.add(
          Line.of(
              Style.DIM, "`lok runs diff " + attempts.run().id() + " -b NAME` shows an attempt."));
    }
    return lines;
  }

  private static List<Line> lines(RecordedRun recorded) {
    var lines =
        new ArrayList<>(
            List.of(
                Line.of(Style.BOLD, recorded.run().workflow())
                    .add(Style.DIM, "  " + ReportLabels.of(recorded))));
    Map<String, List<WorkRecord>> byStep = recorded.workByStep();
    for (StepEntry step : recorded.steps()) {
      lines.add(Line.EMPTY);
      lines.add(
          Line.of(Style.ACCENT, "── ")
              .add(Style.BOLD, step.address() + "  ")
              .add(StatusSymbols.status(step.status()))
              .add(
                  Style.DIM,
                  (step.reused() ? ", reused" : "")
                      + (step.duration().isZero()
                          ? ""
                          : "  " + MessageText.duration(step.duration()))));
      List<WorkRecord> work = byStep.getOrDefault(step.address(), List.of());
      for (List<WorkRecord> round : ReportLabels.rounds(work)) {
        round
            .getFirst()
            .input()
            .strip()
            .lines()
            // A prompt may have a million lines, and an object for each would outweigh the text.
            .gather(Gatherers.windowFixed(1000))
            .forEach(some -> lines.add(Line.of(Style.DIM, "> " + String.join("\n> ", some))));
        for (WorkRecord each : round) {
          lines.add(Line.of(Style.ACCENT, ReportLabels.of(each, step)));
          add(Style.PLAIN, each.output(), lines);
          add(Style.GONE, each.error(), lines);
        }
      }
      if (ReportLabels.addsToWork(step, work)) {
        add(Style.ACCENT, work.isEmpty() ? "" : "result", lines);
        add(Style.PLAIN, step.output(), lines);
        add(Style.GONE, step.error(), lines);
      }
    }
    return lines;
  }

  private static void add(Style style, String text, List<Line> lines) {
    if (!text.isEmpty()) {
      lines.add(Line.of(style, text));
    }
  }
}
