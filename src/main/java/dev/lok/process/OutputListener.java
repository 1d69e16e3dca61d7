package dev.lok.process;

import java.time.Duration;

/// Follows a program's output as it comes. One thread makes all the calls.
public interface OutputListener {
  OutputListener NONE = new OutputListener() {};

  default void stdout(byte[] bytes) {}

  default void stderr(byte[] bytes) {}

  /// Asked many times a second, with the time since the last output. True stops the program.
  default boolean givesUp(Duration silence) {
    return false;
  }
}
