package dev.lok.web.findings;

import dev.lok.diagnostic.MessageText;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.RunEntry;
import dev.lok.journal.RunLog;
import dev.lok.journal.StoredReviews;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.review.Severity;
import dev.lok.run.RunEnding;
import dev.lok.secret.Secrets;
import dev.lok.web.page.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/// What is recorded of one run's review, with secrets hidden.
///
/// @param result the review's fields of what `--json` printed. It is empty until the run ends, and
///   for a run that was killed or that an earlier release recorded.
/// @param reports the Markdown that the review steps wrote
record RecordedReview(
    RunEntry run, Json result, List<String> reports, List<StoredReviews.Caller> callers) {

  /// How the review went. Only `CLEAN` says that the code was read and nothing was found.
  enum State {
    RUNNING,
    /// The run ended without a review, or no backend answered.
    FAILED,
    /// Some of the code was not reviewed.
    INCOMPLETE,
    /// The run failed, paused or was stopped, after it had made a review.
    UNFINISHED,
    /// Only the text of the review is recorded.
    TEXT,
    EMPTY,
    CLEAN,
    FOUND
  }

  /// Returns empty if the run is no review.
  static Optional<RecordedReview> of(RunEntry run, StoredReviews stored, Environment environment) {
    Optional<Json> document =
        new RunLog(run.id(), environment.directories())
            .result()
            .map(json -> RunEnding.fromJson(json).document());
    Secrets secrets = Secrets.in(environment.variables());
    Json.Obj result = Json.object();
    for (String field : List.of("findings", "unreviewed", "known_findings", "notes", "rules")) {
      result = result.with(field, document.orElse(Json.NULL).get(field).mapText(secrets::redact));
    }
    List<String> reports = stored.reports(run.id()).stream().map(secrets::redact).toList();
    boolean hasNoOutcome = document.isEmpty() || !run.isFinished();
    boolean isReview =
        !result.get("findings").isNull()
            || (hasNoOutcome
                && (!reports.isEmpty() || StoredReviews.WORKFLOWS.contains(run.workflow())));
    return isReview
        ? Optional.of(new RecordedReview(run, result, reports, stored.callers(run.id())))
        : Optional.empty();
  }

  /// Whether the finding quotes real code, and no backend disproved it.
  static boolean stands(Json finding) {
    return finding.get("grounded").isTrue() && !finding.get("refuted").isTrue();
  }

  List<Json> findings() {
    return result.get("findings").items();
  }

  boolean hasResult() {
    return !result.get("findings").isNull();
  }

  State state() {
    if (run.isRunning()) {
      return State.RUNNING;
    } else if (!hasResult()) {
      return reports.isEmpty() ? State.FAILED : State.TEXT;
    } else if (result.get("unreviewed").items().stream()
        .anyMatch(item -> item.get("failed").isTrue())) {
      boolean wasAnswered = callers.stream().anyMatch(caller -> caller.failed() < caller.calls());
      return wasAnswered || run.isFinished() || !findings().isEmpty()
          ? State.INCOMPLETE
          : State.FAILED;
    } else if (!run.isFinished()) {
      return State.UNFINISHED;
    } else if (!findings().isEmpty()) {
      return State.FOUND;
    }
    return reports.stream().allMatch(text -> text.startsWith("**There is nothing to review"))
        ? State.EMPTY
        : State.CLEAN;
  }

  /// Returns what both the list and the review's own view show.
  Json.Obj summary(Environment environment) {
    Secrets secrets = Secrets.in(environment.variables());
    return Json.object()
        .with("id", run.id())
        .with("address", Address.of("findings", run.id()).text())
        .with("runAddress", Address.of("runs", run.id()).text())
        .with("workflow", run.workflow())
        .with("subject", secrets.redact(new ReviewArguments(run).subject()))
        .with("status", run.status())
        .with("state", MessageText.keyword(state()))
        .with("started", ReportLabels.minute(run.started(), environment.zone()))
        .with("time", MessageText.duration(run.elapsed()))
        .with("cost", ReportLabels.cost(run.usage()))
        .with("headline", hasResult() || reports.isEmpty() ? "" : headline(reports.getLast()))
        .with("known", result.get("known_findings").integer())
        .with("counts", counts())
        .with(
            "worst",
            findings().stream()
                .filter(RecordedReview::stands)
                .map(each -> MessageText.glimpse(each.get("title").string(), 120))
                .findFirst()
                .orElse(""))
        .with(
            "callers",
            Json.array(
                callers,
                caller ->
                    Json.object()
                        .with("name", caller.backend())
                        .with("calls", caller.calls())
                        .with("failed", caller.failed())));
  }

  private static String headline(String report) {
    return report.lines().findFirst().orElse("").replace("**", "");
  }

  /// Counts by severity the findings that stand. The others are counted apart.
  private Json counts() {
    var counts = new ArrayList<Json>();
    for (Severity severity : Severity.values()) {
      String name = MessageText.keyword(severity);
      count(name, name, each -> stands(each) && each.get("severity").string().equals(name))
          .ifPresent(counts::add);
    }
    count("refuted", "doubted", each -> each.get("grounded").isTrue() && !stands(each))
        .ifPresent(counts::add);
    count("not grounded", "doubted", each -> !each.get("grounded").isTrue()).ifPresent(counts::add);
    return new Json.Arr(counts);
  }

  private Optional<Json> count(String label, String kind, Predicate<Json> belongs) {
    long count = findings().stream().filter(belongs).count();
    return count == 0
        ? Optional.empty()
        : Optional.of(Json.object().with("label", count + " " + label).with("kind", kind));
  }
}
