package dev.lok.cli;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.journal.Captions;
import dev.lok.journal.StepEntry;
import dev.lok.journal.Transcript;
import dev.lok.journal.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Gatherers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "show", description = "Show a run's prompts, answers, times and cost.")
final class RunsShowCommand implements Subcommand {
  @Mixin private final RunWord run = new RunWord();

  @Override
  public ExitCode run(Invocation invocation) {
    Transcript transcript = run.transcript(invocation);
    return invocation.show(
        transcript.toJson(), invocation.flags().json ? List.of() : lines(transcript));
  }

  private static List<Line> lines(Transcript transcript) {
    var lines =
        new ArrayList<>(
            List.of(
                Line.of(Style.BOLD, transcript.run().workflow())
                    .add(Style.DIM, "  " + Captions.of(transcript))));
    Map<String, List<Work>> byStep = transcript.workByStep();
    for (StepEntry step : transcript.steps()) {
      lines.add(Line.EMPTY);
      lines.add(
          Line.of(Style.ACCENT, "── ")
              .add(Style.BOLD, step.address() + "  ")
              .add(Marks.status(step.status()))
              .add(
                  Style.DIM,
                  (step.reused() ? ", reused" : "")
                      + (step.duration().isZero() ? "" : "  " + Words.duration(step.duration()))));
      List<Work> work = byStep.getOrDefault(step.address(), List.of());
      for (List<Work> round : Captions.rounds(work)) {
        round
            .getFirst()
            .input()
            .strip()
            .lines()
            // A prompt may have a million lines, and an object for each would outweigh the text.
            .gather(Gatherers.windowFixed(1000))
            .forEach(some -> lines.add(Line.of(Style.DIM, "> " + String.join("\n> ", some))));
        for (Work each : round) {
          lines.add(Line.of(Style.ACCENT, Captions.of(each, step)));
          add(Style.PLAIN, each.output(), lines);
          add(Style.GONE, each.error(), lines);
        }
      }
      if (Captions.addsToWork(step, work)) {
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
