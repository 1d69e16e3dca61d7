package dev.lok.engine.event;

import dev.lok.backend.call.CallFailure;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import dev.lok.workflow.OutputSpec;
import org.jspecify.annotations.Nullable;

/// Why work failed.
///
/// @param kind a backend's kind of failure, or `shell`, `template`, `format` and the like
/// @param isFinal whether trying again is bound to end the same way
public record StepError(
    String kind, String cause, @Nullable String help, @Nullable Span span, boolean isFinal) {
  /// The kind for an argument that turns out to be wrong only when a step uses it.
  public static final String USAGE = "usage";

  private static final String PAUSE = "paused";

  /// No failure, but a reason to wait. `flag` is what `runs resume` needs to get past it.
  public static StepError pause(String reason, String flag) {
    return new StepError(PAUSE, reason, flag, null, true);
  }

  /// A fault from the journal. Its retries are over.
  public static @Nullable StepError replayed(Json json) {
    return json.isNull()
        ? null
        : new StepError(
            json.get("kind").string(),
            json.get("cause").string(),
            json.get("help").isNull() ? null : json.get("help").string(),
            null,
            true);
  }

  public static StepError of(String kind, String cause, String help) {
    return new StepError(kind, cause, help, null, false);
  }

  public static StepError of(String kind, Diagnostic problem) {
    return new StepError(kind, problem.message(), problem.help(), problem.span(), true);
  }

  public static StepError of(CallFailure failure) {
    return new StepError(
        failure.kind().label(), failure.cause(), failure.help(), null, failure.isFinal());
  }

  /// `what` names the text that does not fit.
  public static StepError of(OutputSpec.Misfit misfit, String what) {
    return of(
        "format",
        "the " + what + " does not fit: " + String.join("; ", misfit.problems()),
        "say more plainly what form you want, or loosen `output_format` or `output_schema`");
  }

  /// `auth error: the key is wrong`
  public String text() {
    return isPause() ? cause : kind + " error: " + cause;
  }

  public boolean isPause() {
    return kind.equals(PAUSE);
  }

  /// Whether a call went well, but for the backend saying nothing.
  public boolean isEmptyAnswer() {
    return kind.equals(CallFailure.Kind.FATAL.label()) && cause.equals("the answer was empty");
  }

  public Json toJson() {
    return Json.object().with("kind", kind).with("cause", cause).with("help", help);
  }

  /// The text, and the next step in brackets.
  public String withHelp() {
    return text() + (help == null ? "" : " (" + help + ")");
  }

  /// This fault as that of something larger, which names the part that failed.
  public StepError in(String part) {
    return isPause() ? this : new StepError(kind, part + ": " + cause, help, span, isFinal);
  }

  public StepError at(@Nullable Span fallback) {
    return new StepError(kind, cause, help, span != null ? span : fallback, isFinal);
  }
}
