package dev.lok.journal.html;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.backend.call.Usage;
import dev.lok.files.TextChunks;
import dev.lok.journal.RecordedRun;
import dev.lok.journal.RunEntry;
import dev.lok.journal.StepEntry;
import dev.lok.journal.WorkRecord;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class HtmlReportTest {
  private static final String MARKUP = "\"'></pre><script>a&b{{ 1 }}</script>";
  private static final Duration SECOND = Duration.ofSeconds(1);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id",
        "workflow",
        "run-status",
        "run-output",
        "run-error",
        "asking-step",
        "quiet-step",
        "failed-step",
        "step-status",
        "step-output",
        "step-error",
        "backend",
        "prompt",
        "answer",
        "answer-error"
      })
  void markupStaysTextInEveryPlace(String place) {
    String page = report(name -> name.equals(place) ? MARKUP : name);

    assertThat(Jsoup.parse(page).text()).contains(MARKUP);
    assertThat(page).doesNotContain("<script");
    assertThat(tags(page)).isEqualTo(tags(report(name -> name)));
  }

  @Test
  void aLongAnswerIsShownWholeAndKeepsItsFirstLineBreak() {
    String answer = "\n" + "<😀".repeat(TextChunks.SIZE);

    assertThat(report(name -> name.equals("answer") ? answer : name))
        .contains("<pre tabindex=\"0\">\n" + answer.replace("<", "&lt;") + "</pre>");
  }

  @Test
  void anEmptyTextGetsNoBox() {
    assertThat(report(name -> name)).contains("<h2>Result</h2>", "run-error run-status");
    assertThat(report(name -> name.matches("run-output|run-error") ? "" : name))
        .doesNotContain("<h2>Result</h2>", "run-error run-status");
  }

  @Test
  void theGraphAndTheTimelineGetPlainNumbers() {
    assertThat(report(name -> name))
        .contains("translate(0 64)", "<rect x=\"50.00%\" width=\"50.00%\"");
  }

  /// Returns the page's tags, without their text and attribute values.
  private static String tags(String page) {
    return page.replaceAll("\"[^\"]*\"", "\"\"").replaceAll(">[^<]*", ">");
  }

  /// Renders a run in which `text` supplies the text of each named place.
  private static String report(UnaryOperator<String> text) {
    var run =
        new RunEntry(
            text.apply("id"),
            Path.of("project"),
            text.apply("workflow"),
            Json.NULL,
            text.apply("run-status"),
            Instant.EPOCH,
            SECOND,
            text.apply("run-output"),
            text.apply("run-error"),
            Usage.NONE);
    String asking = text.apply("asking-step");
    Json error = Json.object().with("kind", "fatal").with("cause", text.apply("answer-error"));
    var call =
        new WorkRecord(
            1,
            asking,
            List.of(asking),
            "key",
            text.apply("backend"),
            WorkRecord.State.FAILED,
            text.apply("prompt"),
            Json.object().with("output", text.apply("answer")).with("error", error),
            new WorkRecord.Cost(SECOND, SECOND, Usage.ONE_CALL, false, false));
    List<StepEntry> steps =
        List.of(
            step(asking, "failed", "", "no answer"),
            step(
                text.apply("quiet-step"), text.apply("step-status"), text.apply("step-output"), ""),
            step(text.apply("failed-step"), "failed", "", text.apply("step-error")));
    return HtmlReport.of(new RecordedRun(run, steps, List.of(call)), Json.NULL);
  }

  private static StepEntry step(String name, String status, String output, String error) {
    return new StepEntry(
        name, false, List.of(), status, output, error, false, false, SECOND, SECOND);
  }
}
