package dev.lok.engine.state;

import dev.lok.backend.call.Backoff;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.workflow.Step;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/// Applies a step's `retries` setting.
public final class Retry {
  private Retry() {}

  /// Whether the step should try again after this many failures. If so, this method first sleeps
  /// for the retry delay.
  public static boolean waitsAfter(
      int failures, @Nullable StepError error, Step step, RunContext run, StepAddress at)
      throws InterruptedException {
    if (error == null || error.isFinal() || failures > step.policy().retries()) {
      return false;
    }
    Duration wait = Backoff.after(failures, step.policy().retryDelay());
    run.warn(at, announcement(error, wait));
    Thread.sleep(wait);
    return true;
  }

  public static String announcement(StepError error, Duration wait) {
    return MessageText.glimpse(error.text(), 200)
        + "; trying again in "
        + MessageText.duration(wait);
  }
}
