package dev.lok.engine;

import dev.lok.backend.Usage;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import java.time.Duration;
import java.util.List;

/// How a run ended.
///
/// @param problems the failures that ended it
public record RunResult(
    String id,
    String workflow,
    Status status,
    String output,
    List<StepResult> steps,
    List<Diagnostic> problems,
    Usage usage,
    Duration duration) {

  public Json.Obj toJson() {
    return Json.object()
        .with("run", id)
        .with("workflow", workflow)
        .with("status", Words.keyword(status))
        .with("output", output)
        .with("steps", Json.array(steps, StepResult::toJson))
        .with("usage", usage.toJson());
  }
}
