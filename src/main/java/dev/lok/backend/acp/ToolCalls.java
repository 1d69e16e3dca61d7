package dev.lok.backend.acp;

import dev.lok.backend.call.CallListener;
import dev.lok.backend.call.ToolCall;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Puts a turn's tool calls together from their updates, and reports the start and end of each.
final class ToolCalls {
  private static final int MOST_SUBJECT_CHARS = 200;

  private final Path directory;
  private final CallListener listener;
  private final Map<String, Json> running = new HashMap<>();
  private final Map<String, ToolCall> reported = new HashMap<>();
  private final Set<String> refused = new HashSet<>();

  ToolCalls(Path directory, CallListener listener) {
    this.directory = directory;
    this.listener = listener;
  }

  /// Returns the whole call. An update holds only the fields that changed.
  Json apply(Json update) {
    String id = update.get("toolCallId").string();
    Json.Obj call = Json.object().withAll(running.getOrDefault(id, Json.NULL));
    for (var field : update.fields().entrySet()) {
      call = field.getValue().isNull() ? call : call.with(field.getKey(), field.getValue());
    }
    running.put(id, call);
    String status = call.get("status").string();
    // A pending call may not have its arguments yet.
    boolean hasStarted = !status.equals("pending") || target(call).isPresent();
    if (hasStarted && !reported.containsKey(id) && !refused.contains(id)) {
      String kind = call.get("kind").string();
      var start = new ToolCall(kind.isEmpty() ? "other" : kind, subject(call), false);
      reported.put(id, start);
      listener.tool(start);
    }
    if (status.equals("completed") || status.equals("failed")) {
      finish(id);
    }
    return call;
  }

  /// Ends a call that lok has refused. Some agents send no further update about it.
  void refuse(Json call) {
    String id = call.get("toolCallId").string();
    refused.add(id);
    finish(id);
  }

  String subject(Json call) {
    String subject = target(call).orElse(call.get("title").string());
    return MessageText.glimpse(subject.replace(directory + "/", ""), MOST_SUBJECT_CHARS);
  }

  private void finish(String id) {
    running.remove(id);
    ToolCall start = reported.remove(id);
    if (start != null) {
      listener.tool(new ToolCall(start.tool(), start.subject(), true));
    }
  }

  /// The command or file of a call. gemini gives a command only as the title, and opencode gives
  /// the folder of a command as its location.
  private static Optional<String> target(Json call) {
    boolean isCommand = call.get("kind").string().equals("execute");
    return Stream.of(
            isCommand
                ? call.get("rawInput").get("command")
                : call.get("locations").get(0).get("path"),
            call.get("rawInput").isNull() ? call.get("title") : Json.NULL)
        .map(Json::string)
        .filter(text -> !text.isEmpty())
        .findFirst();
  }
}
