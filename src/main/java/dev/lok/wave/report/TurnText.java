package dev.lok.wave.report;

import dev.lok.diagnostic.MessageText;
import dev.lok.wave.state.Spending;
import dev.lok.wave.state.TurnRecord;
import java.util.Objects;

/// Describes a turn in plain text, which may hold other people's words.
public final class TurnText {
  private TurnText() {}

  public static String result(TurnRecord.Result result) {
    return MessageText.keyword(result).replace('_', ' ');
  }

  /// Returns what follows the result: where the work is, or why there is none.
  public static String afterResult(TurnRecord record) {
    String place =
        record.result() == TurnRecord.Result.DELIVERED
            ? " to " + Objects.requireNonNullElse(record.pullRequest(), record.turn().branch())
            : "";
    return record.detail().isEmpty() ? place : place + ": " + record.detail().strip();
  }

  public static String spending(Spending spending) {
    return MessageText.count(spending.calls(), "call")
        + (spending.cost() == null ? "" : ", " + MessageText.dollars(spending.cost()));
  }

  static String summary(TurnRecord record) {
    return record.turn().subject() + ": " + result(record.result()) + afterResult(record);
  }
}
