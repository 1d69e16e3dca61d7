package dev.lok.cli.view;

import dev.lok.backend.call.ToolCall;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Status;
import dev.lok.run.attempt.AttemptText;
import dev.lok.worktree.Attempt;

/// The words and colours with which every view describes an attempt.
final class AttemptLabels {
  private AttemptLabels() {}

  static Line state(Attempt attempt) {
    String word = AttemptText.state(attempt);
    return switch (attempt.state()) {
      case PASSED -> Line.of(attempt.check() == null ? Style.CAUTION : Style.GOOD, word);
      case FAILED -> Line.of(Style.GONE, word);
      case STOPPED -> Line.of(Style.DIM, word);
      case PREPARING, WORKING, VERIFYING -> Line.of(Style.ACCENT, word);
    };
  }

  static Line sign(Attempt attempt) {
    return switch (attempt.state()) {
      case PASSED -> StatusSymbols.sign(Status.OK);
      case FAILED -> StatusSymbols.sign(Status.FAILED);
      case STOPPED -> StatusSymbols.sign(Status.CANCELLED);
      case PREPARING, WORKING, VERIFYING -> Line.of(Style.DIM, "· ");
    };
  }

  /// Returns why the attempt failed or, while it works, which retry it is on.
  static Line detail(Attempt attempt) {
    String problem = attempt.problem();
    int retries = attempt.progress().retries();
    if (attempt.state() == Attempt.State.FAILED && problem != null) {
      String first = problem.strip().lines().findFirst().orElse("");
      return Line.of(Style.DIM, MessageText.glimpse(first.replaceFirst(":$", ""), 160));
    }
    return retries == 0 ? Line.EMPTY : Line.of(Style.DIM, "retry " + retries);
  }

  /// Returns a tool call on one line, such as `Bash mvn test`.
  static String call(ToolCall call) {
    return MessageText.glimpse(call.tool() + " " + call.subject(), 200);
  }

  /// Returns the added and removed lines, such as `+12 -3`.
  static Line lines(Attempt.Size size) {
    return Line.of(size.added() == 0 ? Style.DIM : Style.GOOD, "+" + size.added())
        .add(" ")
        .add(size.removed() == 0 ? Style.DIM : Style.GONE, "-" + size.removed());
  }

  /// Returns the files and lines, such as `2 files, +12 -3`.
  static Line size(Attempt.Size size) {
    return size.files() == 0
        ? Line.of("no files")
        : Line.of(MessageText.count(size.files(), "file") + ", ").add(lines(size));
  }
}
