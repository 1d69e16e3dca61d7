package dev.lok.journal;

import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.time.Duration;
import java.util.List;

/// One step as it last stood.
///
/// @param address its name, after those of the steps that it is nested in: `review[2]/scan`
/// @param needs the addresses of the steps that it waits for
/// @param settled whether the run accepted its result and went on, be it a failure
/// @param offset when it began, in the run's own time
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
