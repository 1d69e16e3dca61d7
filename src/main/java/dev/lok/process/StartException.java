package dev.lok.process;

import java.io.IOException;

/// Thrown when the operating system refuses to start a program.
public final class StartException extends IOException {
  private static final int E2BIG = 7;
  private static final int ENOEXEC = 8;

  private final int errno;

  StartException(int errno) {
    super(
        switch (errno) {
          case 2 -> "the program, its interpreter or the working directory does not exist";
          case E2BIG -> "its arguments or variables are too long";
          case ENOEXEC -> "it is not a program, and has no #! line";
          case 11, 12, 35 -> "the system is out of processes or memory";
          case 13 -> "permission denied";
          default -> "system error " + errno;
        });
    this.errno = errno;
  }

  public boolean isTooLong() {
    return errno == E2BIG;
  }

  boolean isBareScript() {
    return errno == ENOEXEC;
  }
}
