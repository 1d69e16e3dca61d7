package dev.lok.engine.event;

/// How a call, a step or a run ended.
public enum Status {
  OK,
  FAILED,
  SKIPPED,
  /// It was stopped, or never started because the run stopped.
  CANCELLED,
  /// It waits for an answer or a larger budget.
  PAUSED
}
