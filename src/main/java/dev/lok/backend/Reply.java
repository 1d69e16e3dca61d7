package dev.lok.backend;

import org.jspecify.annotations.Nullable;

/// What a call gave. After a failure, the text is whatever arrived before it.
public record Reply(String text, Usage usage, @Nullable Failure failure) {
  static Reply failed(Failure failure) {
    return new Reply("", Usage.NONE, failure);
  }
}
