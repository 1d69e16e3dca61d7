package dev.lok.web.charts;

import dev.lok.backend.call.Usage;
import dev.lok.eval.score.Kind;
import dev.lok.eval.score.Outcome;
import dev.lok.eval.score.Scoreboard;
import dev.lok.eval.score.Trial;
import dev.lok.journal.JournalWriter;
import dev.lok.journal.StoredScores;
import dev.lok.journal.WorkRecord;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.scenario.Scenario;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Writes calls and scores with known figures, through the stores that runs use.
record RecordedFigures(Scenario lok) {
  /// Sets the scenario's clock by the real one, which is the clock of the page.
  RecordedFigures daysAgo(int days) {
    lok.later(Duration.between(lok.environment().clock().instant(), Instant.now()).minusDays(days));
    return this;
  }

  /// Records a run of one step, and returns its id. A null cost is unknown.
  String calls(String backend, int calls, @Nullable String dollars) {
    Environment environment = lok.environment();
    try (var writer = JournalWriter.open(null, environment, _ -> {})) {
      writer.begin(
          environment.directory(),
          "ask",
          environment.clock().instant(),
          Json.object(),
          Duration.ZERO);
      var usage =
          new Usage(
              calls, 1200L * calls, 300L * calls, dollars == null ? null : new BigDecimal(dollars));
      var cost =
          new WorkRecord.Cost(Duration.ZERO, Duration.ofSeconds(9L * calls), usage, false, false);
      writer.add(
          new WorkRecord(
              1,
              "answer",
              List.of("answer"),
              "key",
              backend,
              WorkRecord.State.OK,
              "",
              Json.object(),
              cost));
      writer.finish("ok", "", "");
      return writer.id();
    }
  }

  /// Stores an evaluation of twelve cases, in which `alpha` and `other` pass the first few.
  void scores(String run, Kind kind, int alphaPasses, String other, int otherPasses) {
    var trials = new ArrayList<Trial>();
    for (int i = 0; i < 12; i++) {
      trials.add(trial(i, "alpha", alphaPasses));
      trials.add(trial(i, other, otherPasses));
      trials.add(trial(i, Trial.POOLED, Math.max(alphaPasses, otherPasses)));
    }
    Environment environment = lok.environment();
    new StoredScores(environment.directories(), environment.directory())
        .save(run, environment.clock().instant(), Scoreboard.of(kind, trials).toJson());
  }

  private static Trial trial(int index, String name, int passes) {
    var usage = new Usage(1, 100L, 10L, new BigDecimal("0.05"));
    return new Trial(
        "case" + index,
        name,
        0,
        Outcome.SCORED,
        index < passes ? 1 : 0,
        1,
        0,
        usage,
        Duration.ofSeconds(20));
  }
}
