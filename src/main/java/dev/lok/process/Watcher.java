package dev.lok.process;

import java.time.Duration;

/// Follows a program's output as it comes. One thread makes all the calls.
public interface Watcher {
  Watcher NONE = new Watcher() {};

  default void stdout(byte[] bytes) {}

  default void stderr(byte[] bytes) {}

  /// Asked while the program writes nothing. True stops it.
  default boolean givesUp(Duration silence) {
    return false;
  }
}
