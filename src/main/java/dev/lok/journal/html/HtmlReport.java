package dev.lok.journal.html;

import dev.lok.html.HtmlTemplate;
import dev.lok.journal.RecordedRun;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.RunEntry;
import dev.lok.journal.StepEntry;
import dev.lok.journal.WorkRecord;
import dev.lok.json.Json;
import java.util.List;
import java.util.Map;

/// Renders a run as one self-contained HTML page. The page has no script, and its content security
/// policy allows none.
public final class HtmlReport {
  private HtmlReport() {}

  /// Returns the page, in which no text is cut.
  ///
  /// @param chart the scores of an evaluation, or JSON null for any other run
  public static String of(RecordedRun recorded, Json chart) {
    RunEntry run = recorded.run();
    List<StepEntry> steps = recorded.steps();
    Map<String, List<WorkRecord>> byStep = recorded.workByStep();
    boolean hasCalls = recorded.work().stream().anyMatch(WorkRecord::isCall);
    Json values =
        Json.object()
            .with("workflow", run.workflow())
            .with("status", run.status())
            .with("caption", ReportLabels.of(recorded))
            .with(
                "figures",
                RunSections.figures(run.usage(), run.elapsed(), steps, recorded.hasNotionalCost()))
            .with("error", TextBlock.WHOLE.plain(run.error()))
            .with("chart", chart)
            .with("result", RunSections.result(run, hasCalls, steps.size(), TextBlock.WHOLE))
            .with(
                "overview",
                RunSections.overview(
                    steps, steps, RunSections.end(steps), step -> "#" + RunSections.anchor(step)))
            .with(
                "steps",
                Json.array(
                    steps,
                    step ->
                        RunSections.step(
                            step,
                            byStep.getOrDefault(step.address(), List.of()),
                            TextBlock.WHOLE,
                            _ -> TextBlock.WHOLE)));
    return HtmlTemplate.render("report.html", values).stripTrailing();
  }
}
