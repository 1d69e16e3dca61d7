package dev.lok.process;

/// The exit code and output of a [ProcessSpec]. After a signal, the exit code is 128 plus the
/// signal's number.
public record ProcessResult(Ending ending, int exitCode, String stdout, String stderr) {
  /// The limit on the output of one command or model, in MiB.
  public static final int MOST_OUTPUT_MIB = 64;

  /// Why the program ended. Every value except `EXITED` means that lok stopped it.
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
