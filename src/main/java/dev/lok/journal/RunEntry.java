package dev.lok.journal;

import dev.lok.backend.call.Usage;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/// The journal's row for one run, covering all of its attempts.
///
/// @param recipe the data needed to start the run again
/// @param status `running`, `interrupted`, or the final status
/// @param elapsed the running time, without the breaks between attempts
public record RunEntry(
    String id,
    Path project,
    String workflow,
    Json recipe,
    String status,
    Instant started,
    Duration elapsed,
    String output,
    String error,
    Usage usage) {
  static final String RUNNING = "running";
  static final String INTERRUPTED = "interrupted";

  public boolean isRunning() {
    return status.equals(RUNNING);
  }

  public boolean isFinished() {
    return status.equals("ok");
  }

  public Json.Obj toJson() {
    return Json.object()
        .with("id", id)
        .with("workflow", workflow)
        .with("status", status)
        .with("project", project.toString())
        .with("started", started.toString())
        .with("duration_ms", elapsed.toMillis())
        .with("error", error.isEmpty() ? null : error)
        .with("usage", usage.toJson());
  }

  RunEntry redacted(Secrets secrets) {
    return new RunEntry(
        id,
        project,
        workflow,
        recipe,
        status,
        started,
        elapsed,
        secrets.redact(output),
        secrets.redact(error),
        usage);
  }
}
