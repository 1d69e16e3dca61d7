package dev.lok.run.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.MessageText;
import dev.lok.worktree.Attempt;
import java.util.Optional;

/// The words with which the terminal and the web page describe an attempt.
public final class AttemptText {
  private AttemptText() {}

  /// Returns the state as one word. An attempt that nothing checked is never called passed.
  public static String state(Attempt attempt) {
    return attempt.state() == Attempt.State.PASSED && attempt.check() == null
        ? "unchecked"
        : MessageText.keyword(attempt.state());
  }

  /// Returns the cost, if the backend reported one or has prices.
  public static Optional<String> cost(Attempt attempt) {
    return Optional.ofNullable(attempt.progress().usage().costUsd()).map(MessageText::dollars);
  }

  /// Returns what the user should know before picking the attempt, unless it passed its tests.
  public static Optional<String> doubt(Attempt attempt) {
    String subject = "the attempt of " + attempt.backend();
    Attempt.Check check = attempt.check();
    if (attempt.state() == Attempt.State.PASSED) {
      return check == null ? Optional.of(subject + " is unchecked") : Optional.empty();
    }
    if (attempt.state() != Attempt.State.FAILED) {
      return Optional.of(
          subject + " was stopped, so it may be unfinished, and may change protected files");
    }
    return Optional.of(
        check != null && !check.passed()
            ? subject + " failed its tests (`" + MessageText.glimpse(check.command(), 60) + "`)"
            : subject
                + " failed: "
                + MessageText.glimpse(requireNonNullElse(attempt.problem(), ""), 200));
  }
}
