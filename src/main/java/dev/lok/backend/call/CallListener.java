package dev.lok.backend.call;

import java.time.Duration;

/// Hears how a call is going.
public interface CallListener {
  /// A slot is free for an attempt. False forbids it, and the call ends with no answer.
  boolean starts();

  /// An attempt has ended. Its slot is not free yet, so the next can be held to this.
  void used(Usage attempt);

  void text(String more);

  void retrying(CallFailure failure, Duration wait);

  /// What is being run or sent, for `--verbose`.
  void detail(String line);
}
