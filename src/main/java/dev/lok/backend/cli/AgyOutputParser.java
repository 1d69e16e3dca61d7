package dev.lok.backend.cli;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.json.Json;
import dev.lok.process.ProcessResult;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Reads agy's output. An event's `event` field names the field that holds its content, and a
/// `result` ends the turn.
record AgyOutputParser() implements JsonEventParser {

  @Override
  public Optional<Reply> reply(List<Json> events, ProcessResult done) {
    return events.reversed().stream()
        .filter(event -> event.get("event").string().equals("result"))
        .findFirst()
        .map(event -> event.get("result"))
        .map(
            result ->
                new Reply(
                    result.get("response").string(), usage(result.get("usage")), failure(result)));
  }

  @Override
  public String delta(Json event) {
    Json step = event.get("step_update");
    return step.get("step_type").string().equals("agent_response")
        ? step.get("text_delta").string()
        : "";
  }

  @Override
  public List<ToolEvent> tools(Json event) {
    Json step = event.get("step_update");
    if (!step.get("step_type").string().equals("tool")) {
      return List.of();
    }
    Json input = step.get("tool_info").get("parameters");
    return List.of(
        new ToolEvent(
            step.get("step_index").display(),
            step.get("tool_name").string(),
            ToolEvent.firstOf(
                input, "CommandLine", "TargetFile", "AbsolutePath", "Query", "DirectoryPath"),
            !step.get("state").string().equals("ACTIVE")));
  }

  private static @Nullable CallFailure failure(Json result) {
    String status = result.get("status").string();
    String endedEarly = result.get("finished_reason").string();
    if (!result.get("error").isNull() && !status.equals("SUCCESS")) {
      return CallFailure.classify(null, result.get("error").display());
    }
    if (!status.equals("SUCCESS") || !endedEarly.isEmpty()) {
      return CallFailure.of(
          CallFailure.Kind.FATAL,
          "it ended early: " + (endedEarly.isEmpty() ? status : endedEarly));
    }
    // agy ends the turn at a denied action, and still calls that a success.
    String denied =
        result.get("denied_actions").items().stream()
            .map(action -> action.get("action").string())
            .distinct()
            .collect(Collectors.joining(", "));
    return denied.isEmpty() || !result.get("response").string().isBlank()
        ? null
        : CallFailure.fatal(
            "it stopped at an action that it may not take: " + denied,
            "tell it to do without that, or give the step `access = \"run\"`");
  }

  /// The output tokens include those for thinking. The input tokens leave out the cached ones.
  private static Usage usage(Json usage) {
    return Usage.of(usage.get("input_tokens"), usage.get("output_tokens"), Json.NULL)
        .plus(Usage.of(usage.get("cache_read_tokens"), Json.NULL, Json.NULL));
  }
}
