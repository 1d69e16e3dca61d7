package dev.lok.journal;

import static java.util.stream.Collectors.groupingBy;

import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.MessageText;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/// Provides the captions and grouping that all reports of a recorded run share.
public final class ReportLabels {
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

  private ReportLabels() {}

  public static String of(RecordedRun recorded) {
    RunEntry run = recorded.run();
    var parts =
        new ArrayList<>(
            List.of(
                "Run " + run.id(),
                run.status(),
                run.started().truncatedTo(ChronoUnit.SECONDS).toString(),
                MessageText.duration(run.elapsed())));
    parts.addAll(run.usage().figures());
    return String.join(" · ", parts)
        + (recorded.hasNotionalCost() ? " (notional where a subscription paid)" : "");
  }

  public static String of(WorkRecord work, StepEntry step) {
    return of(work, step, work.backend());
  }

  public static String withoutBackend(WorkRecord work, StepEntry step) {
    return of(work, step, "");
  }

  private static String of(WorkRecord work, StepEntry step, String backend) {
    Usage usage = work.cost().usage();
    var parts =
        new ArrayList<>(
            List.of(
                work.address().substring(step.address().length()),
                backend,
                work.state() == WorkRecord.State.OK ? "" : MessageText.keyword(work.state()),
                work.cost().cached() ? "cached" : MessageText.duration(work.cost().duration())));
    parts.addAll(usage.figures().stream().filter(figure -> !figure.equals("1 call")).toList());
    if (work.cost().offset().plusMillis(2).compareTo(step.offset()) < 0) {
      parts.add("earlier attempt");
    }
    parts.removeIf(String::isEmpty);
    return String.join(" · ", parts)
        + (work.cost().notional() && usage.costUsd() != null ? " (notional)" : "");
  }

  /// Returns the time to the minute, such as `2026-03-01 14:05`.
  public static String minute(Instant time, ZoneId zone) {
    return MINUTE.format(time.atZone(zone));
  }

  /// Returns the cost, or an empty text if none is known.
  public static String cost(Usage usage) {
    BigDecimal cost = usage.costUsd();
    return cost == null || cost.signum() == 0 ? "" : MessageText.dollars(cost);
  }

  public static String status(StepEntry step) {
    return step.status() + (step.reused() ? ", reused" : "");
  }

  /// Groups work records so that the answers to one prompt are together.
  public static Collection<List<WorkRecord>> rounds(List<WorkRecord> work) {
    return work.stream()
        .collect(
            groupingBy(
                each -> List.of(each.address(), each.input()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }

  /// Whether the step's own result adds anything to what its work records already show.
  public static boolean addsToWork(StepEntry step, List<WorkRecord> work) {
    return work.isEmpty()
        || (step.error().isEmpty()
            ? work.stream().allMatch(each -> each.address().equals(step.address()))
                && work.stream().noneMatch(each -> step.output().equals(each.output()))
                && !step.output().startsWith("=== ")
            : work.stream().allMatch(each -> each.error().isEmpty()));
  }

  /// Writes a large number as in `92,000`.
  public static String grouped(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
