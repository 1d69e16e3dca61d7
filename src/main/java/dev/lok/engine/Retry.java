package dev.lok.engine;

import dev.lok.backend.Backoff;
import dev.lok.diagnostic.Words;
import dev.lok.workflow.Step;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/// A step's `retries`.
final class Retry {
  private Retry() {}

  /// Whether the step tries again after this many failures. If so, it has waited its delay.
  static boolean waitsAfter(int failures, @Nullable Fault fault, Step step, Run run, Address at)
      throws InterruptedException {
    if (fault == null || fault.isFinal() || failures > step.policy().retries()) {
      return false;
    }
    Duration wait = Backoff.after(failures, step.policy().retryDelay());
    run.warn(at, announcement(fault, wait));
    Thread.sleep(wait);
    return true;
  }

  static String announcement(Fault fault, Duration wait) {
    return Words.glimpse(fault.text(), 200) + "; trying again in " + Words.duration(wait);
  }
}
