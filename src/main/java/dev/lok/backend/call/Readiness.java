package dev.lok.backend.call;

import org.jspecify.annotations.Nullable;

/// Whether a backend can be used, as far as that can be told without a model call.
public record Readiness(State state, String detail, @Nullable String fix) {

  /// The states, from best to worst.
  public enum State {
    READY,
    /// The backend is installed, but cannot say whether it is signed in.
    UNCHECKED,
    BROKEN,
    MISSING
  }

  public static Readiness ready(String detail) {
    return new Readiness(State.READY, detail, null);
  }

  public boolean isUsable() {
    return state == State.READY || state == State.UNCHECKED;
  }
}
