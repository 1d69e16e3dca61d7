package dev.lok.wave.report;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.wave.WaveStatus;
import dev.lok.wave.file.Wave;
import dev.lok.wave.state.Hold;
import dev.lok.wave.state.TurnRecord;
import dev.lok.wave.state.WaveSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/// One valid wave with its state, as `wave list`, `wave show` and the web page present it.
public record WaveReport(Wave wave, WaveStatus status) {
  /// Returns `running`, `untrusted`, `held`, `failed`, `asking` or `idle`.
  public String state() {
    WaveSummary summary = status.summary();
    if (summary.isRunning()) {
      return "running";
    }
    if (!status.isTrusted()) {
      return "untrusted";
    }
    if (summary.hold() != null) {
      return "held";
    }
    return summary.isAsking() ? "asking" : summary.needsAttention() ? "failed" : "idle";
  }

  /// Returns clauses that say why the wave needs a person.
  public List<String> reasons() {
    WaveSummary summary = status.summary();
    var reasons = new ArrayList<String>();
    if (!status.isTrusted()) {
      reasons.add("ticks skip it until you have read it and run `lok trust`");
    } else if (summary.problem() != null) {
      reasons.add("the last tick had a problem: " + summary.problem());
    }
    if (summary.hold() != null) {
      reasons.add(summary.hold().message());
    }
    summary
        .lastTurn()
        .filter(last -> last.result() == TurnRecord.Result.FAILED || summary.isAsking())
        .ifPresent(last -> reasons.add(TurnText.summary(last)));
    return List.copyOf(reasons);
  }

  public Json.Obj toJson() {
    WaveSummary summary = status.summary();
    Hold hold = summary.hold();
    return Json.object()
        .with("name", wave.name())
        .with("state", state())
        .with("file", wave.file().toString())
        .with("mode", MessageText.keyword(wave.mode()))
        .with("workflow", wave.workflow())
        .with("deliver", MessageText.keyword(wave.deliver()))
        .with("group", wave.group())
        .with("trusted", status.isTrusted())
        .with("run", summary.run())
        .with("hold", hold == null ? Json.NULL : hold.toJson())
        .with("problem", summary.problem())
        .with("last_turn", summary.lastTurn().<Json>map(TurnRecord::toJson).orElse(Json.NULL))
        .with("next", Objects.toString(status.next(), null))
        .with("backlog", status.backlog())
        .with("open_branches", Json.strings(status.openBranches()))
        .with("max_open", wave.maxOpen())
        .with("today", summary.today().toJson());
  }
}
