package dev.lok.backend.cli;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Readiness;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.json.Json;
import dev.lok.process.ProcessResult;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/// Reads pi's output. The answer is the model's last message, and each message has its own usage.
/// pi exits with 0 after a failed request, so only the message's `stopReason` tells.
record PiOutputParser() implements JsonEventParser {

  @Override
  public Optional<Reply> reply(List<Json> events, ProcessResult done) {
    Json last = Json.NULL;
    Usage usage = Usage.NONE;
    for (Json event : events) {
      if (reportsUsage(event)) {
        last = event.get("message");
        usage = usage.plus(usage(last.get("usage")));
      }
    }
    String text =
        last.get("content").items().stream()
            .map(block -> block.get("text").string())
            .collect(Collectors.joining());
    return switch (last.get("stopReason").string()) {
      case "stop" -> Optional.of(new Reply(text, usage, null));
      case "length" -> Optional.of(new Reply(text, usage, CallFailure.cutOff()));
      case "error" ->
          Optional.of(new Reply(text, usage, failure(last.get("errorMessage").string())));
      default -> Optional.empty();
    };
  }

  @Override
  public String delta(Json event) {
    Json update = event.get("assistantMessageEvent");
    return JsonEventParser.type(update).equals("text_delta") ? update.get("delta").string() : "";
  }

  @Override
  public List<ToolEvent> tools(Json event) {
    Json id = event.get("toolCallId");
    return switch (JsonEventParser.type(event)) {
      case "tool_execution_start" ->
          List.of(ToolEvent.started(id, event.get("toolName"), event.get("args")));
      case "tool_execution_end" -> List.of(ToolEvent.ended(id));
      default -> List.of();
    };
  }

  @Override
  public boolean reportsUsage(Json event) {
    return JsonEventParser.type(event).equals("message_end")
        && event.get("message").get("role").string().equals("assistant");
  }

  /// `pi --list-models` prints a table of the models for which there are credentials.
  @Override
  public Readiness.State signedIn(ProcessResult done, Map<String, String> variables) {
    if (done.succeeded() && done.stdout().lines().anyMatch(line -> line.startsWith("provider "))) {
      return Readiness.State.READY;
    }
    return (done.stdout() + done.stderr()).contains("No models available")
        ? Readiness.State.BROKEN
        : Readiness.State.UNCHECKED;
  }

  /// A provider's error starts with its HTTP status.
  private static CallFailure failure(String error) {
    return CallFailure.classify(
        error.matches("(?s)\\d{3}\\b.*") ? Long.valueOf(error.substring(0, 3)) : null, error);
  }

  private static Usage usage(Json usage) {
    return Usage.of(usage.get("input"), usage.get("output"), usage.get("cost").get("total"))
        .plus(Usage.of(usage.get("cacheRead"), Json.NULL, Json.NULL))
        .plus(Usage.of(usage.get("cacheWrite"), Json.NULL, Json.NULL));
  }
}
