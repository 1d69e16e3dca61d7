package dev.lok.journal;

import dev.lok.diagnostic.MessageText;
import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import dev.lok.template.Template;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// A run as one page that needs no other file. It has no script, and its policy allows none.
public final class HtmlReport {
  private HtmlReport() {}

  public static String of(RecordedRun recorded) {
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
            .with("output", run.output())
            .with("error", run.error())
            .with("total", MessageText.duration(Duration.ofMillis(total)))
            .with("graph", GraphLayout.of(recorded.steps()))
            .with("steps", steps);
    // The template sees nothing but escaped text, so no place in it can forget to escape.
    return Template.fill(
        "journal/report.html", Json.object().with("page", page.mapText(HtmlReport::escaped)));
  }

  private static Json step(StepEntry step, List<WorkRecord> work, long total) {
    return Json.object()
        .with("name", step.address())
        .with("anchor", GraphLayout.anchor(step))
        .with("status", step.status())
        .with("label", ReportLabels.status(step))
        .with("time", MessageText.duration(step.duration()))
        .with("left", percent(step.offset(), total))
        .with("width", percent(step.duration(), total))
        .with(
            "result",
            !ReportLabels.addsToWork(step, work)
                ? ""
                : step.error().isEmpty() ? step.output() : step.error())
        .with(
            "rounds",
            Json.array(
                ReportLabels.rounds(work),
                round ->
                    Json.object()
                        .with("title", round.getFirst().isCall() ? "Prompt" : "Input")
                        .with("input", round.getFirst().input())
                        .with(
                            "answers",
                            Json.array(
                                round,
                                each ->
                                    Json.object()
                                        .with("caption", ReportLabels.of(each, step))
                                        .with("status", MessageText.keyword(each.state()))
                                        .with(
                                            "text",
                                            each.error().isEmpty() || each.isCall()
                                                ? each.output()
                                                : "")
                                        .with("error", each.error())))));
  }

  private static BigDecimal percent(Duration part, long total) {
    return BigDecimal.valueOf(Math.max(0, part.toMillis()) * 10_000 / total, 2);
  }

  private static String escaped(String text) {
    var chunks = new ArrayList<String>();
    for (String chunk : TextChunks.of(text)) {
      chunks.add(
          chunk
              .replace("&", "&amp;")
              .replace("<", "&lt;")
              .replace(">", "&gt;")
              .replace("\"", "&quot;")
              .replace("'", "&#39;"));
    }
    return TextChunks.join(chunks);
  }
}
