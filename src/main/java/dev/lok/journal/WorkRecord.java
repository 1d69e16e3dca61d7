package dev.lok.journal;

import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.time.Duration;
import java.util.List;

/// One finished call, script or other action: the unit that a resumed run does not repeat.
///
/// @param number its place in the order of finishing, within its run
/// @param address the step, with its item and turn
/// @param within the address of its step, and then of each step that this is nested in
/// @param key a hash of all that went into it
/// @param backend empty unless a model was asked
/// @param input the prompt or the script, to show
/// @param result all that is needed to use it again; `output` and `error` are its text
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
  /// Whether the work can stand in for doing it again.
  public enum State {
    OK,
    /// It failed, or gave something that its step could not use.
    FAILED,
    /// It was stopped. It is kept because it may have been billed.
    CANCELLED
  }

  /// What it took.
  ///
  /// @param notional whether the dollars are only what a subscription's call would have cost
  public record Cost(
      Duration offset, Duration duration, Usage usage, boolean cached, boolean notional) {}

  public boolean isCall() {
    return !backend.isEmpty();
  }

  public String output() {
    return result.get("output").string();
  }

  public String error() {
    Json fault = result.get("error");
    return fault.isNull()
        ? ""
        : fault.get("kind").string() + " error: " + fault.get("cause").string();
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

  /// What may be shown of this work. It can no longer stand in for doing it again.
  WorkRecord redacted(Secrets secrets) {
    Json shown = HiddenKeys.masked(new Json.Obj(result.fields()).with("exit", Json.NULL));
    return with(secrets.redact(input), shown.mapText(secrets::redact));
  }
}
