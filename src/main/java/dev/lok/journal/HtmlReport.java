package dev.lok.journal;

import dev.lok.diagnostic.MessageText;
import dev.lok.files.TextChunks;
import dev.lok.html.HtmlTemplate;
import dev.lok.json.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// Renders a run as one self-contained HTML page. The page has no script, and its content security
/// policy allows none.
public final class HtmlReport {
  private HtmlReport() {}

  /// Returns the page.
  ///
  /// @param chart the scores of an evaluation, or JSON null for any other run
  public static String of(RecordedRun recorded, Json chart) {
    RunEntry run = recorded.run();
    Map<String, List<WorkRecord>> byStep = recorded.workByStep();
    long total =
        Math.max(
            1,
            recorded.steps().stream()
                .mapToLong(step -> step.offset().plus(step.duration()).toMillis())
                .max()
                .orElse(0));
    Json steps =
        Json.array(
            recorded.steps(),
            step -> step(step, byStep.getOrDefault(step.address(), List.of()), total));
    Json page =
        Json.object()
            .with("workflow", run.workflow())
            .with("status", run.status())
            .with("caption", ReportLabels.of(recorded))
            .with("chart", chart)
            .with("output", chunks(chart.isNull() ? run.output() : ""))
            .with("error", chunks(run.error()))
            .with("total", MessageText.duration(Duration.ofMillis(total)))
            .with("graph", GraphLayout.of(recorded.steps()))
            .with("steps", steps);
    return HtmlTemplate.render("report.html", Json.object().with("page", page)).stripTrailing();
  }

  private static Json step(StepEntry step, List<WorkRecord> work, long total) {
    String result = step.error().isEmpty() ? step.output() : step.error();
    return Json.object()
        .with("name", step.address())
        .with("anchor", GraphLayout.anchor(step))
        .with("status", step.status())
        .with("label", ReportLabels.status(step))
        .with("time", MessageText.duration(step.duration()))
        .with("left", percent(step.offset(), total))
        .with("width", percent(step.duration(), total))
        .with("result", chunks(ReportLabels.addsToWork(step, work) ? result : ""))
        .with("rounds", Json.array(ReportLabels.rounds(work), round -> round(round, step)));
  }

  private static Json round(List<WorkRecord> round, StepEntry step) {
    return Json.object()
        .with("title", round.getFirst().isCall() ? "Prompt" : "Input")
        .with("input", chunks(round.getFirst().input()))
        .with("answers", Json.array(round, work -> answer(work, step)));
  }

  private static Json answer(WorkRecord work, StepEntry step) {
    return Json.object()
        .with("caption", ReportLabels.of(work, step))
        .with("text", chunks(work.error().isEmpty() || work.isCall() ? work.output() : ""))
        .with("error", chunks(work.error()));
  }

  private static BigDecimal percent(Duration part, long total) {
    return BigDecimal.valueOf(Math.max(0, part.toMillis()) * 10_000 / total, 2);
  }

  /// Splits a text that may be very long, so that escaping never copies all of it at once.
  private static Json chunks(String text) {
    var chunks = new ArrayList<String>();
    if (!text.isEmpty()) {
      TextChunks.of(text).forEach(chunks::add);
    }
    return Json.strings(chunks);
  }
}
