package dev.lok.backend.call;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/// How long to wait before trying again.
public final class Backoff {
  private static final Duration LONGEST = Duration.ofMinutes(5);

  private Backoff() {}

  /// The wait doubles with each failure. Random jitter spreads out calls that failed together.
  public static Duration after(int failures, Duration first) {
    double millis = first.toMillis() * Math.pow(2, Math.min(failures - 1, 30));
    double capped = Math.min(millis, (double) Math.max(LONGEST.toMillis(), first.toMillis()));
    return Duration.ofMillis((long) (capped * ThreadLocalRandom.current().nextDouble(1, 1.25)));
  }
}
