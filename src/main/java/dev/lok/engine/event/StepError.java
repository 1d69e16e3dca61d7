package dev.lok.engine.event;

import dev.lok.backend.call.CallFailure;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import dev.lok.workflow.OutputSpec;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The reason why a step or call failed.
///
/// @param kind a backend's kind of failure, or a word such as `shell`, `template` or `format`
/// @param isFinal whether a retry would certainly fail in the same way
/// @param resetsAt when the usage limit behind the failure ends, if the backend named a time
public record StepError(
    String kind,
    String cause,
    @Nullable String help,
    @Nullable Span span,
    boolean isFinal,
    @Nullable Instant resetsAt) {
  /// The kind of error for an argument that turns out to be wrong only when a step uses it.
  public static final String USAGE = "usage";

  /// The kind of error for an agent that finished without changing a file.
  public static final String NO_CHANGE = "no change";

  private static final String PAUSE = "paused";

  public StepError(
      String kind, String cause, @Nullable String help, @Nullable Span span, boolean isFinal) {
    this(kind, cause, help, span, isFinal, null);
  }

  /// Returns the earliest time at which one of the errors' usage limits ends, or null.
  public static @Nullable Instant firstReset(Collection<StepError> errors) {
    return errors.stream()
        .flatMap(error -> Stream.ofNullable(error.resetsAt))
        .min(Comparator.naturalOrder())
        .orElse(null);
  }

  /// Creates an error that pauses the run instead of failing it. `flag` is the option that `lok
  /// runs resume` needs in order to continue.
  public static StepError pause(String reason, String flag) {
    return new StepError(PAUSE, reason, flag, null, true);
  }

  /// Reads an error from the journal. It is final, because its retries have been used.
  public static @Nullable StepError replayed(Json json) {
    return json.isNull()
        ? null
        : new StepError(
            json.get("kind").string(),
            json.get("cause").string(),
            json.get("help").isNull() ? null : json.get("help").string(),
            null,
            true,
            Optional.ofNullable(json.get("resets_at").integer())
                .map(Instant::ofEpochMilli)
                .orElse(null));
  }

  public static StepError of(String kind, String cause, String help) {
    return new StepError(kind, cause, help, null, false);
  }

  public static StepError of(String kind, Diagnostic problem) {
    return new StepError(kind, problem.message(), problem.help(), problem.span(), true);
  }

  public static StepError of(CallFailure failure) {
    return new StepError(
        failure.kind().label(),
        failure.cause(),
        failure.help(),
        null,
        failure.isFinal(),
        failure.resetsAt());
  }

  /// Creates the error for text that does not match the required format. `what` names that text.
  public static StepError of(OutputSpec.Misfit misfit, String what) {
    return of(
        "format",
        "the " + what + " does not fit: " + String.join("; ", misfit.problems()),
        "try another model; in your own workflow, describe the format more clearly, or loosen `output_format` or `output_schema`");
  }

  /// Returns the error as one line, such as `auth error: the key is wrong`.
  public String text() {
    return isPause() ? cause : kind + " error: " + cause;
  }

  public boolean isPause() {
    return kind.equals(PAUSE);
  }

  /// Whether the call failed only because the backend's answer was empty.
  public boolean isEmptyAnswer() {
    return kind.equals(CallFailure.Kind.FATAL.label()) && cause.equals("the answer was empty");
  }

  public Json toJson() {
    Json.Obj json = Json.object().with("kind", kind).with("cause", cause).with("help", help);
    return resetsAt == null ? json : json.with("resets_at", resetsAt.toEpochMilli());
  }

  /// Returns the text, followed by the help in parentheses.
  public String withHelp() {
    return text() + (help == null ? "" : " (" + help + ")");
  }

  /// Prefixes the cause with the name of the part that failed, for use as the error of the whole.
  public StepError in(String part) {
    return isPause()
        ? this
        : new StepError(kind, part + ": " + cause, help, span, isFinal, resetsAt);
  }

  public StepError at(@Nullable Span fallback) {
    return new StepError(kind, cause, help, span != null ? span : fallback, isFinal, resetsAt);
  }
}
