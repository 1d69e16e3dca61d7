package dev.lok.process;

/// How a [ProcessSpec] ended, and what it wrote. After a signal the exit code is 128 plus its
/// number.
public record ProcessResult(Ending ending, int exitCode, String stdout, String stderr) {
  /// The most that one command or one model may write.
  public static final int MOST_OUTPUT_MIB = 64;

  /// Every ending but the first means that lok stopped the program.
  public enum Ending {
    EXITED,
    TIMED_OUT,
    TOO_MUCH_OUTPUT,
    GIVEN_UP
  }

  public boolean succeeded() {
    return ending == Ending.EXITED && exitCode == 0;
  }
}
