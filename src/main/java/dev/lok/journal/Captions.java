package dev.lok.journal;

import static java.util.stream.Collectors.groupingBy;

import dev.lok.backend.Usage;
import dev.lok.diagnostic.Words;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/// The words and the grouping that every view of a past run shares.
public final class Captions {
  private Captions() {}

  public static String of(Transcript transcript) {
    RunEntry run = transcript.run();
    var parts =
        new ArrayList<>(
            List.of(
                "Run " + run.id(),
                run.status(),
                run.started().truncatedTo(ChronoUnit.SECONDS).toString(),
                Words.duration(run.elapsed())));
    parts.addAll(run.usage().figures());
    return String.join(" · ", parts)
        + (transcript.hasNotionalCost() ? " (notional where a subscription paid)" : "");
  }

  public static String of(Work work, StepEntry step) {
    Usage usage = work.cost().usage();
    var parts =
        new ArrayList<>(
            List.of(
                work.address().substring(step.address().length()),
                work.backend(),
                work.state() == Work.State.OK ? "" : Words.keyword(work.state()),
                work.cost().cached() ? "cached" : Words.duration(work.cost().duration())));
    parts.addAll(usage.figures().stream().filter(figure -> !figure.equals("1 call")).toList());
    if (work.cost().offset().plusMillis(2).compareTo(step.offset()) < 0) {
      parts.add("earlier attempt");
    }
    parts.removeIf(String::isEmpty);
    return String.join(" · ", parts)
        + (work.cost().notional() && usage.costUsd() != null ? " (notional)" : "");
  }

  public static String status(StepEntry step) {
    return step.status() + (step.reused() ? ", reused" : "");
  }

  /// The work, with the answers to one prompt together.
  public static Collection<List<Work>> rounds(List<Work> work) {
    return work.stream()
        .collect(
            groupingBy(
                each -> List.of(each.address(), each.input()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }

  /// Whether the step's own result says something that no piece of its work does.
  public static boolean addsToWork(StepEntry step, List<Work> work) {
    return work.isEmpty()
        || (step.error().isEmpty()
            ? work.stream().allMatch(each -> each.address().equals(step.address()))
                && work.stream().noneMatch(each -> step.output().equals(each.output()))
                && !step.output().startsWith("=== ")
            : work.stream().allMatch(each -> each.error().isEmpty()));
  }
}
