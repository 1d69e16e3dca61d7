package dev.lok.journal;

import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.time.Duration;
import java.util.List;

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
    return new StepEntry(
        address,
        isNested,
        needs,
        status,
        secrets.redact(output),
        secrets.redact(error),
        reused,
        settled,
        offset,
        duration);
  }
}
