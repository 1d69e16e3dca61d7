package dev.lok.journal;

import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.time.Duration;
import java.util.List;

/// One finished model call, script or other action. A resumed run does not repeat recorded work.
///
/// @param number the position in the run's order of finishing
/// @param address the step, with its item and iteration
/// @param within the address of the step, followed by those of the steps it is nested in
/// @param key a hash of all inputs
/// @param backend the backend's name, or empty if no model was called
/// @param input the prompt or script, for display
/// @param result the data needed to reuse the work, with its text in `output` or `error`
public record WorkRecord(
    long number,
    String address,
    List<String> within,
    String key,
    String backend,
    State state,
    String input,
    Json result,
    Cost cost) {
  /// How the work ended, which decides whether a resumed run can reuse it.
  public enum State {
    OK,
    /// The work failed, or its step could not use the result.
    FAILED,
    /// The work was stopped. It is recorded because it may have been billed.
    CANCELLED
  }

  /// The time and usage of the work.
  ///
  /// @param notional whether a subscription covered the call, so that the cost is only an estimate
  public record Cost(
      Duration offset, Duration duration, Usage usage, boolean cached, boolean notional) {}

  public boolean isCall() {
    return !backend.isEmpty();
  }

  public String output() {
    return result.get("output").string();
  }

  public String error() {
    Json error = result.get("error");
    return error.isNull()
        ? ""
        : error.get("kind").string() + " error: " + error.get("cause").string();
  }

  Json toJson() {
    return Json.object()
        .with("at", address)
        .with("backend", isCall() ? backend : null)
        .with("status", MessageText.keyword(state))
        .with("prompt", input)
        .with("text", output())
        .with("error", error().isEmpty() ? null : error())
        .with("started_ms", cost.offset.toMillis())
        .with("duration_ms", cost.duration.toMillis())
        .with("usage", cost.usage.toJson())
        .with("cached", cost.cached)
        .with("notional", cost.notional);
  }

  WorkRecord with(String otherInput, Json otherResult) {
    return new WorkRecord(
        number, address, within, key, backend, state, otherInput, otherResult, cost);
  }

  /// Returns a copy that is safe to show. The copy cannot be used to resume a run.
  WorkRecord redacted(Secrets secrets) {
    Json shown = HiddenKeys.masked(new Json.Obj(result.fields()).with("exit", Json.NULL));
    return with(secrets.redact(input), shown.mapText(secrets::redact));
  }
}
