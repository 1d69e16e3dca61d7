package dev.lok.web.charts;

import dev.lok.diagnostic.MessageText;
import dev.lok.eval.score.Comparison;
import dev.lok.eval.score.ScoreTable;
import dev.lok.eval.score.Scoreboard;
import dev.lok.journal.Journal;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.RunEntry;
import dev.lok.journal.StoredScores;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/// Shows the project's stored evaluations, newest first.
final class ScoresView {
  private static final int PAGE_SIZE = 10;
  private static final String PLAN = "plan=";

  private record Stored(String run, Instant time, Scoreboard board) {}

  private ScoresView() {}

  static Page page(Request request) {
    Environment environment = request.context().environment();
    List<Stored> all =
        new StoredScores(environment.directories(), request.context().projectRoot())
            .latestFirst(request::warn).stream()
                .flatMap(
                    json ->
                        Scoreboard.fromJson(json).stream()
                            .map(
                                board ->
                                    new Stored(
                                        json.get("run").string(),
                                        StoredScores.timeOf(json),
                                        board)))
                .toList();
    Paging paging = Paging.of(request, PAGE_SIZE, all.size());
    try (Journal journal = request.journal()) {
      return new Page(
          "charts/scores.html",
          "Scores",
          Json.object()
              .with(
                  "evaluations",
                  Json.array(paging.slice(all), each -> card(each, journal, environment)))
              .with("paging", paging.toJson(Address.of("scores")))
              .with("line", request.command("eval", "review")));
    }
  }

  private static Json card(Stored stored, Journal journal, Environment environment) {
    Scoreboard board = stored.board();
    List<Comparison> compared =
        board.comparisons().stream().filter(pair -> pair.cases() > 0).toList();
    // Scores outlast their run, which `lok runs prune` may have deleted.
    Optional<RunEntry> run = journal.withId(stored.run());
    return Json.object()
        .with("run", stored.run())
        .with("address", run.isPresent() ? Address.of("runs", stored.run()).text() : null)
        .with("kind", MessageText.keyword(board.kind()))
        .with("time", ReportLabels.minute(stored.time(), environment.zone()))
        .with("skill", run.map(ScoresView::skillOf).orElse(""))
        .with("scored", board.hasScores())
        .with("real", compared.stream().anyMatch(Comparison::isSignificant))
        .with("noise", compared.stream().anyMatch(pair -> !pair.isSignificant()))
        .with("chart", new ScoreTable(board).toChart());
  }

  /// Returns the skill that the run evaluated, or empty. Only the run's plan names it.
  private static String skillOf(RunEntry run) {
    return run.recipe().get("words").texts().stream()
        .filter(word -> word.startsWith(PLAN))
        .flatMap(word -> JsonText.parse(word.substring(PLAN.length())).stream())
        .map(plan -> plan.get("name").string())
        .findFirst()
        .orElse("");
  }
}
