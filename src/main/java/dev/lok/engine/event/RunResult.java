package dev.lok.engine.event;

import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.review.Review;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// How a run ended.
///
/// @param problems the failures that ended it, or as warnings, the reasons why it is paused
/// @param usage that of all attempts
/// @param resume the command that goes on with it, if there is more to do and the journal has it
/// @param review that of all its steps, if any made one
/// @param isRefused whether it failed on a wrong argument, before it had done anything
public record RunResult(
    String id,
    String workflow,
    Status status,
    String output,
    List<StepResult> steps,
    List<Diagnostic> problems,
    Usage usage,
    Duration duration,
    @Nullable String resume,
    @Nullable Review review,
    boolean isRefused) {
  /// For a run whose steps ended well, and whose work could then not be delivered.
  public RunResult failedBy(Diagnostic problem) {
    return new RunResult(
        id,
        workflow,
        Status.FAILED,
        output,
        steps,
        List.of(problem),
        usage,
        duration,
        resume,
        review,
        false);
  }

  public Json.Obj toJson() {
    Json.Obj json =
        Json.object()
            .with("run", id)
            .with("workflow", workflow)
            .with("status", MessageText.keyword(status))
            .with("output", output)
            .with("steps", Json.array(steps, StepResult::toJson))
            .with("usage", usage.toJson())
            .with("resume", resume);
    return review == null ? json : review.addedTo(json);
  }
}
