package dev.lok.journal;

import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;

/// The latest recorded state of one step.
///
/// @param address the step's name, prefixed by the steps it is nested in: `review[2]/scan`
/// @param needs the addresses of the steps it depends on
/// @param settled whether the run accepted the result and continued, even if it was a failure
/// @param offset the start time, on the run's elapsed-time clock
public record StepEntry(
    String address,
    boolean isNested,
    List<String> needs,
    String status,
    String output,
    String error,
    boolean reused,
    boolean settled,
    Duration offset,
    Duration duration) {
  /// Returns the step with another duration, such as the time that it has run so far.
  public StepEntry lasting(Duration time) {
    return new StepEntry(
        address, isNested, needs, status, output, error, reused, settled, offset, time);
  }

  StepEntry cut(int most) {
    return withTexts(text -> text.substring(0, Math.min(text.length(), most)));
  }

  Json.Obj toJson() {
    return Json.object()
        .with("name", address)
        .with("status", status)
        .with("output", output)
        .with("error", error.isEmpty() ? null : error)
        .with("started_ms", offset.toMillis())
        .with("duration_ms", duration.toMillis())
        .with("reused", reused)
        .with("depends_on", Json.strings(needs));
  }

  StepEntry redacted(Secrets secrets) {
    return withTexts(secrets::redact);
  }

  private StepEntry withTexts(UnaryOperator<String> change) {
    return new StepEntry(
        address,
        isNested,
        needs,
        status,
        change.apply(output),
        change.apply(error),
        reused,
        settled,
        offset,
        duration);
  }
}
