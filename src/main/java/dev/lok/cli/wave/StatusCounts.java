package dev.lok.cli.wave;

import dev.lok.json.Json;
import dev.lok.wave.state.Spending;
import dev.lok.wave.state.WaveSummary;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/// The figures of `lok status`. Each wave counts as at most one of working, failed, asking and
/// held.
final class StatusCounts {
  private final int runs;
  private int waves;
  private int working;
  private int failed;
  private int asking;
  private int held;
  private int open;
  private Spending today = Spending.NONE;

  StatusCounts(int runs) {
    this.runs = runs;
  }

  void add(WaveSummary wave) {
    waves++;
    open += wave.openBranches();
    today = today.plus(wave.today());
    if (wave.isRunning()) {
      working++;
    } else if (wave.isAsking()) {
      asking++;
    } else if (wave.needsAttention()) {
      failed++;
    } else if (wave.hold() != null) {
      held++;
    }
  }

  String summary() {
    var parts = new ArrayList<String>();
    addIfAny(parts, runs, "run", "runs");
    addIfAny(parts, working, "wave at work", "waves at work");
    addIfAny(parts, failed, "wave failed", "waves failed");
    addIfAny(parts, asking, "wave needs an answer", "waves need an answer");
    addIfAny(parts, held, "wave held", "waves held");
    addIfAny(parts, open, "branch to review", "branches to review");
    return parts.isEmpty() ? "idle" : String.join(", ", parts);
  }

  Json.Obj toJson() {
    return Json.object()
        .with("runs", runs)
        .with("waves", waves)
        .with("working", working)
        .with("failed", failed)
        .with("asking", asking)
        .with("held", held)
        .with("open", open)
        .with("calls", today.calls())
        .with("cost", today.costOrZero().setScale(2, RoundingMode.HALF_UP))
        .with("summary", summary());
  }

  private static void addIfAny(List<String> parts, int count, String one, String many) {
    if (count > 0) {
      parts.add(count + " " + (count == 1 ? one : many));
    }
  }
}
