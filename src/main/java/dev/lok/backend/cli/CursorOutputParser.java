package dev.lok.backend.cli;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.json.Json;
import dev.lok.process.ProcessResult;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/// Reads cursor-agent's output. A `result` event ends it. Most failures have none, and are only a
/// message on stderr.
record CursorOutputParser() implements JsonEventParser {
  private static final String TOOL_SUFFIX = "ToolCall";

  @Override
  public Optional<Reply> reply(List<Json> events, ProcessResult done) {
    return JsonEventParser.last(events, "result").map(result -> reply(result, events));
  }

  @Override
  public String delta(Json event) {
    return JsonEventParser.type(event).equals("assistant")
        ? event.get("message").get("content").items().stream()
            .map(block -> block.get("text").string())
            .collect(Collectors.joining())
        : "";
  }

  /// A call is in a field that is named after its tool, such as `shellToolCall`, or in `function`.
  @Override
  public List<ToolEvent> tools(Json event) {
    if (!JsonEventParser.type(event).equals("tool_call")) {
      return List.of();
    }
    Json id = event.get("call_id");
    if (event.get("subtype").string().equals("completed")) {
      return List.of(ToolEvent.ended(id));
    }
    Json call = event.get("tool_call");
    return List.of(
        call.fields().keySet().stream()
            .filter(field -> field.endsWith(TOOL_SUFFIX))
            .findFirst()
            .map(
                field ->
                    ToolEvent.started(
                        id, Json.of(field.replace(TOOL_SUFFIX, "")), call.get(field).get("args")))
            .orElseGet(() -> ToolEvent.started(id, call.get("function").get("name"), Json.NULL)));
  }

  private Reply reply(Json result, List<Json> events) {
    Json tokens = result.get("usage");
    Usage usage =
        Usage.of(tokens.get("inputTokens"), tokens.get("outputTokens"), Json.NULL)
            .plus(Usage.of(tokens.get("cacheReadTokens"), Json.NULL, Json.NULL))
            .plus(Usage.of(tokens.get("cacheWriteTokens"), Json.NULL, Json.NULL));
    String whole = result.get("result").string();
    if (result.get("is_error").isTrue()) {
      return new Reply("", usage, CallFailure.classify(null, whole));
    }
    // `result` joins all messages, also the remarks between tool calls.
    var answer = new StringBuilder();
    for (Json event : events) {
      if (JsonEventParser.type(event).equals("tool_call")) {
        answer.setLength(0);
      }
      answer.append(delta(event));
    }
    return new Reply(answer.isEmpty() ? whole : answer.toString(), usage, null);
  }
}
