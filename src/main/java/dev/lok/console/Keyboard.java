package dev.lok.console;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/// A terminal that passes on each key at once, and does not echo it. Closing restores the terminal.
public interface Keyboard extends AutoCloseable {
  /// Opens the keyboard of a terminal.
  @FunctionalInterface
  interface Opener {
    /// Returns empty if a terminal of this type, as `TERM` names it, cannot be driven.
    Optional<Keyboard> open(String type);
  }

  /// Returns the next character, or empty if none arrives in time.
  ///
  /// @throws java.util.concurrent.CancellationException if the terminal is gone, or the thread is
  ///   interrupted
  OptionalInt read(Duration timeout);

  @Override
  void close();
}
