package dev.lok.backend.http;

import dev.lok.backend.call.CallFailure;
import dev.lok.diagnostic.MessageText;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// Interprets the reason that a server gives for ending an answer. One list serves all three APIs,
/// because gateways pass one API's reasons on in another.
final class FinishReasons {
  private FinishReasons() {}

  /// Returns the failure that a reason stands for. It is null only for a reason known to mark a
  /// whole answer.
  static @Nullable CallFailure failure(String reason) {
    String cause =
        "the server ended the answer with the reason `" + MessageText.glimpse(reason, 80) + "`";
    return switch (reason.toLowerCase(Locale.ROOT)) {
      case "stop", "end_turn", "stop_sequence", "eos", "eos_token" -> null;
      case "length", "max_tokens", "model_length", "model_context_window_exceeded", "pause_turn" ->
          CallFailure.cutOff();
      case "refusal" -> CallFailure.refused();
      case "content_filter" ->
          CallFailure.fatal(
              "the provider's content filter stopped the answer", "reword the prompt");
      case "tool_calls", "function_call", "tool_use" ->
          CallFailure.fatal(
              "the model stopped to call a tool, and an HTTP backend has none",
              "put what it needs in the prompt, or use an agent CLI");
      case "abort", "error", "insufficient_system_resource" ->
          CallFailure.of(CallFailure.Kind.TRANSIENT, cause);
      default ->
          CallFailure.fatal(
              cause + ", which lok does not know to mark a whole answer",
              "look that reason up in the server's documentation");
    };
  }
}
