package dev.lok.engine.event;

/// How a call, a step or a run ended.
public enum Status {
  OK,
  FAILED,
  SKIPPED,
  /// The work was stopped, or never started because the run stopped.
  CANCELLED,
  /// The work is waiting for the user's answer or a larger budget.
  PAUSED
}
