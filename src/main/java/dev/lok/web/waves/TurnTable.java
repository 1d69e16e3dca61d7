package dev.lok.web.waves;

import dev.lok.diagnostic.MessageText;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.WaveRuns;
import dev.lok.json.Json;
import dev.lok.project.Workspace;
import dev.lok.wave.WaveStatus;
import dev.lok.wave.report.TurnText;
import dev.lok.wave.state.Spending;
import dev.lok.wave.state.TurnRecord;
import dev.lok.wave.state.WaveSummary;
import dev.lok.web.page.Address;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A wave's turns, newest first. The wave remembers only its last ten, so the older ones are the
/// runs in this machine's journal, of which only those on the page are read.
final class TurnTable {
  private record Row(
      Instant time,
      String subject,
      String tone,
      String result,
      String detail,
      @Nullable String pullRequest,
      @Nullable String run,
      Spending spending) {}

  private final WaveRuns runs;
  private final Workspace workspace;
  private final Set<String> localRuns;
  private final List<Supplier<Optional<Row>>> rows = new ArrayList<>();

  TurnTable(
      WaveStatus status, WaveRuns runs, Map<String, List<String>> idsByWave, Workspace workspace) {
    this.workspace = workspace;
    WaveSummary summary = status.summary();
    this.runs = runs;
    localRuns = new LinkedHashSet<>(idsByWave.getOrDefault(summary.name(), List.of()));
    var unrecorded = new LinkedHashSet<>(localRuns);
    summary.turns().forEach(turn -> unrecorded.remove(turn.run()));
    String current = summary.run();
    if (current != null
        && (unrecorded.remove(current) || (summary.isRunning() && localRuns.contains(current)))) {
      String subject =
          status.claims().stream()
              .findFirst()
              .map(claim -> claim.turn().subject())
              .orElse("a turn");
      rows.add(() -> ofRun(current, subject));
    }
    summary.turns().reversed().forEach(turn -> rows.add(() -> Optional.of(ofRecord(turn))));
    unrecorded.forEach(run -> rows.add(() -> ofRun(run, "an earlier turn")));
  }

  /// Returns a pull request's address if it is safe to link to. Another machine may have written
  /// it.
  static @Nullable String link(@Nullable String url) {
    return url != null && url.matches("https?://\\S+") ? url : null;
  }

  int size() {
    return rows.size();
  }

  /// Returns some rows, and a bar for each. The bars show calls if no turn has a cost.
  Json toJson(int first, int most) {
    List<Row> shown =
        rows.stream().skip(first).limit(most).flatMap(row -> row.get().stream()).toList();
    boolean byCost = shown.stream().anyMatch(row -> row.spending().costOrZero().signum() > 0);
    BigDecimal top =
        shown.stream().map(row -> amount(row, byCost)).reduce(BigDecimal.ZERO, BigDecimal::max);
    return Json.object()
        .with("measure", byCost ? "Cost" : "Calls")
        .with("top", byCost ? MessageText.dollars(top) : MessageText.count(top.longValue(), "call"))
        .with(
            "rows",
            Json.array(shown, row -> toJson(row).with("height", height(amount(row, byCost), top))));
  }

  private static BigDecimal amount(Row row, boolean byCost) {
    return byCost ? row.spending().costOrZero() : BigDecimal.valueOf(row.spending().calls());
  }

  /// A turn that spent nothing keeps a sliver, so that its colour shows.
  private static long height(BigDecimal amount, BigDecimal top) {
    return Math.max(2, Math.round(100 * amount.doubleValue() / top.doubleValue()));
  }

  private Json.Obj toJson(Row row) {
    String run = row.run();
    return Json.object()
        .with("time", ReportLabels.minute(row.time(), workspace.environment().zone()))
        .with("subject", row.subject())
        .with("tone", row.tone())
        .with("result", row.result())
        .with("detail", row.detail())
        .with("pull_request", link(row.pullRequest()))
        .with("run", run)
        .with(
            "address",
            run != null && localRuns.contains(run) ? Address.of("runs", run).text() : null)
        .with("spending", TurnText.spending(row.spending()));
  }

  private Optional<Row> ofRun(String id, String subject) {
    return runs.find(id)
        .map(
            run ->
                new Row(
                    run.started(),
                    subject,
                    run.status(),
                    run.status(),
                    "",
                    null,
                    id,
                    new Spending(run.usage().calls(), run.usage().costUsd())));
  }

  private static Row ofRecord(TurnRecord record) {
    String tone =
        switch (record.result()) {
          case DELIVERED -> "ok";
          case FAILED -> "failed";
          case POSTPONED, NEEDS_ANSWER -> "paused";
          case UNCHANGED, STOPPED, SUPERSEDED -> "neutral";
        };
    boolean isOnBranch =
        record.detail().isEmpty() && record.result() == TurnRecord.Result.DELIVERED;
    return new Row(
        record.ended(),
        record.turn().subject(),
        tone,
        TurnText.result(record.result()),
        isOnBranch ? record.turn().branch() : record.detail(),
        record.pullRequest(),
        record.run(),
        record.spending());
  }
}
