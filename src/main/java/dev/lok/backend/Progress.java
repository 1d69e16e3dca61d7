package dev.lok.backend;

import java.time.Duration;

/// Hears how a call is going.
public interface Progress {
  /// A slot was free, and an attempt begins.
  void started();

  void text(String more);

  void retrying(Failure failure, Duration wait);

  /// What is being run or sent, for `--verbose`.
  void detail(String line);
}
