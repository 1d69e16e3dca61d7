package dev.lok.cli.wave;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.console.TextWidth;
import dev.lok.engine.event.Status;
import dev.lok.wave.report.TurnText;
import dev.lok.wave.report.WaveReport;
import dev.lok.wave.state.Turn;
import dev.lok.wave.state.TurnRecord;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/// The words in which the wave commands describe turns.
final class TurnLabels {
  private TurnLabels() {}

  static String time(Instant time, CommandContext context) {
    return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT)
        .format(time.atZone(context.environment().zone()));
  }

  static Line result(TurnRecord.Result result) {
    Status status =
        switch (result) {
          case DELIVERED, UNCHANGED -> Status.OK;
          case FAILED -> Status.FAILED;
          case POSTPONED, NEEDS_ANSWER -> Status.PAUSED;
          case STOPPED, SUPERSEDED -> Status.CANCELLED;
        };
    return Line.of(StatusSymbols.style(status), TurnText.result(result));
  }

  /// Returns what a turn was about, how it ended, and where its work is or why there is none.
  static Line summary(TurnRecord record) {
    return Line.of(subject(record.turn()) + ": ")
        .add(result(record.result()))
        .add(flattened(TurnText.afterResult(record)));
  }

  static Line state(WaveReport report) {
    return Line.of(
        switch (report.state()) {
          case "running" -> Style.ACCENT;
          case "failed" -> Style.BAD;
          case "idle" -> Style.PLAIN;
          default -> Style.CAUTION;
        },
        report.state());
  }

  static List<String> reasons(WaveReport report) {
    return report.reasons().stream().map(TurnLabels::oneLine).toList();
  }

  static String subject(Turn turn) {
    return oneLine(turn.subject());
  }

  /// An item's name or a failure's cause is other people's text, and may end up in a log.
  static String oneLine(String text) {
    return flattened(text.strip());
  }

  private static String flattened(String text) {
    return TextWidth.neutralise(text).replace('\n', ' ');
  }
}
