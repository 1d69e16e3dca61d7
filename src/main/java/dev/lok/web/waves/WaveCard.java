package dev.lok.web.waves;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.wave.WaveStatus;
import dev.lok.wave.file.DailyLimits;
import dev.lok.wave.file.Mode;
import dev.lok.wave.file.Wave;
import dev.lok.wave.report.TurnText;
import dev.lok.wave.report.WaveReport;
import dev.lok.wave.state.Hold;
import dev.lok.wave.state.Spending;
import dev.lok.wave.state.Turn;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/// What both the list and a wave's own view say of its state.
record WaveCard(WaveReport report, WaveStatus.Forecast next) {
  private record Badge(String tone, String label) {}

  Json.Obj toJson() {
    WaveStatus status = report.status();
    Hold hold = status.summary().hold();
    boolean isRunning = status.summary().isRunning();
    boolean isStopped = hold != null && hold.reason() == Hold.Reason.STOPPED;
    Badge badge = badge();
    return Json.object()
        .with("broken", false)
        .with("tone", badge.tone())
        .with("state", badge.label())
        .with("mode", mode())
        .with("next", whatIsNext())
        .with("reasons", Json.strings(reasons()))
        .with("today", TurnText.spending(status.summary().today()))
        .with("limits", limits())
        .with("backlog", MessageText.count(status.backlog(), "item"))
        .with("open", status.openBranches().size() + " of " + report.wave().maxOpen())
        .with("can_run", !isRunning && !isStopped)
        .with("can_stop", isRunning || !isStopped)
        .with("can_start", hold != null && !isLimit(hold));
  }

  private Badge badge() {
    Hold hold = report.status().summary().hold();
    return switch (report.state()) {
      case "running" -> new Badge("running", "working");
      case "untrusted" -> new Badge("warning", "not trusted");
      case "held" -> new Badge("warning", hold != null && isLimit(hold) ? "at a limit" : "held");
      case "asking" -> new Badge("warning", "needs an answer");
      case "failed" -> new Badge("failed", "failed");
      default -> new Badge("neutral", "idle");
    };
  }

  private static boolean isLimit(Hold hold) {
    return hold.reason() == Hold.Reason.DAILY_LIMIT || hold.reason() == Hold.Reason.MAX_OPEN;
  }

  private String mode() {
    Wave wave = report.wave();
    String when =
        wave.cron() != null
            ? "On the schedule `" + wave.cron().expression() + "`"
            : wave.mode() == Mode.LOOP ? "In a loop" : "By hand";
    return wave.triggers().isEmpty()
        ? when
        : when + ", and on " + MessageText.count(wave.triggers().size(), "trigger");
  }

  private String whatIsNext() {
    WaveStatus status = report.status();
    if (status.summary().isRunning()) {
      return "It is working on "
          + status.claims().stream()
              .findFirst()
              .map(claim -> claim.turn().subject())
              .orElse("a turn")
          + ".";
    }
    Turn turn = next.turn();
    if (turn == null) {
      return "No turn is due: " + next.reason() + ".";
    }
    return (status.isTrusted() ? "The next tick runs `" : "Once it is trusted, a tick runs `")
        + turn.workflow()
        + "` for "
        + turn.subject()
        + ".";
  }

  /// Leaves out what the line about the next turn says. A turn's own claim counts as an open
  /// branch, which is no reason for a person to act while the turn lasts.
  private List<String> reasons() {
    return report.status().summary().isRunning()
        ? List.of()
        : report.reasons().stream().filter(reason -> !reason.equals(next.reason())).toList();
  }

  private Json limits() {
    DailyLimits limits = report.wave().limits();
    Spending today = report.status().summary().today();
    var bars = new ArrayList<Json>();
    if (limits.calls() != null) {
      String text = today.calls() + " of " + MessageText.count(limits.calls(), "call");
      bars.add(bar(text, (double) today.calls() / limits.calls()));
    }
    BigDecimal cost = limits.cost();
    if (cost != null) {
      String text = MessageText.dollars(today.costOrZero()) + " of " + MessageText.dollars(cost);
      bars.add(bar(text, today.costOrZero().doubleValue() / cost.doubleValue()));
    }
    return new Json.Arr(bars);
  }

  private static Json bar(String text, double share) {
    return Json.object().with("text", text).with("percent", Math.min(100, (long) (share * 100)));
  }
}
