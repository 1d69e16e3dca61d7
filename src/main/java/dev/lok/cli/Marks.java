package dev.lok.cli;

import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Words;
import dev.lok.engine.Answer;
import dev.lok.engine.Event;
import dev.lok.engine.Status;
import dev.lok.engine.StepResult;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Stream;

/// How the views show a step's state and remarks.
final class Marks {
  private Marks() {}

  static Style style(Status status) {
    return switch (status) {
      case OK -> Style.GOOD;
      case FAILED -> Style.BAD;
      case PAUSED -> Style.CAUTION;
      case SKIPPED, CANCELLED -> Style.DIM;
    };
  }

  /// A status as the journal has it.
  static Line status(String word) {
    return Line.of(
        switch (word) {
          case "ok" -> Style.GOOD;
          case "failed" -> Style.BAD;
          case "paused", "interrupted", "running" -> Style.CAUTION;
          default -> Style.DIM;
        },
        word);
  }

  /// With `--quiet` too: an old answer must never pass for a new one.
  static void show(Event.Cached hit, Console console) {
    console.notice(
        Line.of(
            Style.DIM,
            "  "
                + hit.at().label()
                + ": "
                + hit.backend()
                + "'s answer is cached, from "
                + Words.duration(hit.age())
                + " ago; --no-cache asks again"));
  }

  static Line sign(Status status) {
    String sign =
        switch (status) {
          case OK -> "✓";
          case FAILED -> "✗";
          case PAUSED -> "‖";
          case SKIPPED, CANCELLED -> "-";
        };
    return Line.of(style(status), sign + " ");
  }

  /// Who answered and how long it took, or why nobody did.
  static String note(StepResult result) {
    if (result.status() != Status.OK && result.status() != Status.FAILED) {
      return Words.keyword(result.status());
    }
    var backends = new LinkedHashSet<String>();
    Answer.opinions(result.outcome().answers()).forEach(opinion -> backends.add(opinion.backend()));
    return (result.reused()
            ? "reused"
            : (result.status() == Status.FAILED ? "failed after " : "")
                + Words.duration(result.duration()))
        + (backends.isEmpty() ? "" : "  " + String.join(", ", backends));
  }

  /// A unified diff, in colour.
  static List<Line> diff(String text) {
    return Stream.of(text.split("\n"))
        .map(
            line ->
                Line.of(
                    line.matches("(?s)(---|\\+\\+\\+) .*")
                        ? Style.BOLD
                        : line.startsWith("@@")
                            ? Style.ACCENT
                            : line.startsWith("+")
                                ? Style.GOOD
                                : line.startsWith("-") ? Style.GONE : Style.PLAIN,
                    line))
        .toList();
  }

  static void show(Event.Remark remark, Console console) {
    String text = remark.at().label() + ": " + remark.text();
    if (remark.isWarning()) {
      console.report(Diagnostic.warning(text));
    } else {
      console.status(Line.of("  " + text));
    }
  }
}
