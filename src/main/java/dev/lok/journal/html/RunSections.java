package dev.lok.journal.html;

import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Sha256;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.RunEntry;
import dev.lok.journal.StepEntry;
import dev.lok.journal.WorkRecord;
import dev.lok.json.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;

/// Makes the values of the templates in `html/runs` that the web page and a report share.
public final class RunSections {
  private RunSections() {}

  public static String anchor(StepEntry step) {
    return "step-" + Sha256.hex(step.address()).substring(0, 10);
  }

  /// Returns the time at which the last of the steps ends.
  public static Duration end(List<StepEntry> steps) {
    return steps.stream()
        .map(step -> step.offset().plus(step.duration()))
        .max(Duration::compareTo)
        .orElse(Duration.ZERO);
  }

  /// Returns the values of `figures.html`. A figure that no backend has reported is left out.
  public static Json figures(Usage usage, Duration time, List<StepEntry> steps, boolean notional) {
    long ended = steps.stream().filter(step -> step.status().matches("ok|failed|skipped")).count();
    var figures = new ArrayList<Json>();
    figures.add(figure("Time", MessageText.duration(time)));
    figures.add(figure("Steps ended", ended + " of " + steps.size()));
    figures.add(figure("Calls", String.valueOf(usage.calls())));
    if (usage.inputTokens() != null && usage.outputTokens() != null) {
      figures.add(figure("Tokens in", ReportLabels.grouped(usage.inputTokens())));
      figures.add(figure("Tokens out", ReportLabels.grouped(usage.outputTokens())));
    }
    if (!ReportLabels.cost(usage).isEmpty()) {
      figures.add(figure(notional ? "Cost, partly notional" : "Cost", ReportLabels.cost(usage)));
    }
    return new Json.Arr(figures);
  }

  /// Returns the values of `result.html`. The result is folded if it only repeats the answers.
  public static Json result(RunEntry run, boolean hasCalls, int steps, TextBlock text) {
    String output = run.output();
    return Json.object()
        .with("text", hasCalls ? text.answer(output) : text.plain(output))
        .with(
            "folded",
            hasCalls && (output.startsWith("=== ") || (steps == 1 && run.usage().calls() <= 1)));
  }

  /// Returns the values of `overview.html`.
  ///
  /// @param drawn the steps of the graph
  /// @param timed the steps of the timeline
  /// @param total the time that the timeline spans
  public static Json overview(
      List<StepEntry> drawn,
      List<StepEntry> timed,
      Duration total,
      Function<StepEntry, String> link) {
    return Json.object()
        .with("graph", GraphLayout.of(drawn, link))
        .with("total", MessageText.duration(total))
        .with(
            "timeline",
            Json.array(
                timed,
                step ->
                    Json.object()
                        .with("name", step.address())
                        .with("link", link.apply(step))
                        .with("status", step.status())
                        .with("time", time(step))
                        .with("left", percent(step.offset(), total))
                        .with("width", percent(step.duration(), total))));
  }

  /// Returns the values of `step.html`. The web page adds its links and the step's activity.
  ///
  /// @param own shows the step's own result
  /// @param ofWork shows the texts of the work record with a given number
  public static Json.Obj step(
      StepEntry step, List<WorkRecord> work, TextBlock own, LongFunction<TextBlock> ofWork) {
    boolean adds = ReportLabels.addsToWork(step, work);
    String output = adds && step.error().isEmpty() ? step.output() : "";
    return Json.object()
        .with("name", step.address())
        .with("anchor", anchor(step))
        .with("status", step.status())
        .with("label", ReportLabels.status(step))
        .with("time", time(step))
        .with("rounds", Json.array(ReportLabels.rounds(work), round -> round(round, step, ofWork)))
        .with(
            "result",
            work.stream().anyMatch(WorkRecord::isCall) ? own.answer(output) : own.plain(output))
        .with("error", own.plain(adds ? step.error() : ""))
        .with("link", Json.NULL)
        .with("more", Json.NULL)
        .with("activity", Json.NULL);
  }

  /// Returns how long the step has taken, or an empty text if it has not run.
  static String time(StepEntry step) {
    return step.duration().isZero() && !step.status().matches("ok|failed")
        ? ""
        : MessageText.duration(step.duration());
  }

  private static Json round(List<WorkRecord> round, StepEntry step, LongFunction<TextBlock> texts) {
    WorkRecord first = round.getFirst();
    return Json.object()
        .with("title", first.isCall() ? "Prompt" : "Input")
        .with("glimpse", MessageText.glimpse(first.input(), 160))
        .with("input", texts.apply(first.number()).plain(first.input()))
        .with("answers", Json.array(round, work -> answer(work, step, texts.apply(work.number()))));
  }

  private static Json answer(WorkRecord work, StepEntry step, TextBlock text) {
    return Json.object()
        .with("backend", work.backend())
        .with("caption", ReportLabels.withoutBackend(work, step))
        .with(
            "text",
            work.isCall()
                ? text.answer(work.output())
                : text.plain(work.error().isEmpty() ? work.output() : ""))
        .with("error", text.plain(work.error()));
  }

  private static Json figure(String name, String value) {
    return Json.object().with("name", name).with("value", value);
  }

  private static BigDecimal percent(Duration part, Duration total) {
    return BigDecimal.valueOf(
        Math.max(0, part.toMillis()) * 10_000 / Math.max(1, total.toMillis()), 2);
  }
}
