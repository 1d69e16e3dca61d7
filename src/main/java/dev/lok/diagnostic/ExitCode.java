package dev.lok.diagnostic;

/// How a command ended. The JVM itself sets 130 and 143 after a signal.
public enum ExitCode {
  DONE(0),
  FAILED(1),
  /// Bad usage, config or workflow, and nothing ran.
  USAGE(2),
  /// A check did not hold.
  CHECK(3),
  /// The run waits for an answer or a larger budget, and can be resumed.
  PAUSED(4);

  private final int number;

  ExitCode(int number) {
    this.number = number;
  }

  public int number() {
    return number;
  }
}
