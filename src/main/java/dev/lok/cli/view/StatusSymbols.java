package dev.lok.cli.view;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.Status;
import dev.lok.engine.event.StepResult;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Stream;

/// The symbols and colours with which the views show a step's status and a diff.
public final class StatusSymbols {
  private StatusSymbols() {}

  public static Style style(Status status) {
    return switch (status) {
      case OK -> Style.GOOD;
      case FAILED -> Style.BAD;
      case PAUSED -> Style.CAUTION;
      case SKIPPED, CANCELLED -> Style.DIM;
    };
  }

  /// Colours a status word from the journal.
  public static Line status(String word) {
    return Line.of(
        switch (word) {
          case "ok" -> Style.GOOD;
          case "failed" -> Style.BAD;
          case "paused", "interrupted", "running" -> Style.CAUTION;
          default -> Style.DIM;
        },
        word);
  }

  public static Line sign(Status status) {
    String sign =
        switch (status) {
          case OK -> "✓";
          case FAILED -> "✗";
          case PAUSED -> "‖";
          case SKIPPED, CANCELLED -> "-";
        };
    return Line.of(style(status), sign + " ");
  }

  /// Returns how long a step took and which backends answered, or its status if it did not run.
  static String note(StepResult result) {
    if (result.status() != Status.OK && result.status() != Status.FAILED) {
      return MessageText.keyword(result.status());
    }
    var backends = new LinkedHashSet<String>();
    Answer.namedAnswers(result.outcome().answers())
        .forEach(namedAnswer -> backends.add(namedAnswer.backend()));
    return (result.reused()
            ? "reused"
            : (result.status() == Status.FAILED ? "failed after " : "")
                + MessageText.duration(result.duration()))
        + (backends.isEmpty() ? "" : "  " + String.join(", ", backends));
  }

  /// Colours a unified diff.
  public static List<Line> diff(String text) {
    return Stream.of(text.split("\n")).map(line -> Line.of(styleInDiff(line), line)).toList();
  }

  private static Style styleInDiff(String line) {
    if (line.startsWith("--- ") || line.startsWith("+++ ")) {
      return Style.BOLD;
    }
    if (line.startsWith("@@")) {
      return Style.ACCENT;
    }
    return line.startsWith("+") ? Style.GOOD : line.startsWith("-") ? Style.GONE : Style.PLAIN;
  }
}
