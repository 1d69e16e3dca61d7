package dev.lok.process;

import java.time.Duration;
import java.util.Optional;

/// Receives a program's output as it is written. All methods are called from one thread.
public interface OutputListener {
  OutputListener NONE = new OutputListener() {};

  default void stdout(byte[] bytes) {}

  default void stderr(byte[] bytes) {}

  /// The program's input, for a listener that answers what it reads. Another thread writes each
  /// part, and may wait for the next. Without it, the program gets [ProcessSpec#stdin].
  default Optional<Iterable<String>> input() {
    return Optional.empty();
  }

  /// Whether the result is to hold the output. A listener that returns false keeps what it needs
  /// itself, and the limit on output does not apply.
  default boolean wantsCapture() {
    return true;
  }

  /// Called many times a second with the time since the last output. Returning true stops the
  /// program.
  default boolean givesUp(Duration silence) {
    return false;
  }
}
