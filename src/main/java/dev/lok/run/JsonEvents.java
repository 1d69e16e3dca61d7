package dev.lok.run;

import dev.lok.backend.call.ToolCall;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepResult;
import dev.lok.json.Json;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.Race;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/// Converts a run's events to the JSON of `--events`, which the MCP server reads too.
///
/// @param debug receives the details that only `--verbose` shows
/// @param lines receives the name and the fields of each event
public record JsonEvents(Consumer<String> debug, BiConsumer<String, Json.Obj> lines)
    implements RunListener {
  @Override
  public void accept(Event event) {
    switch (event) {
      case Event.RunStarted(String id, String workflow) ->
          lines.accept("run_started", Json.object().with("run", id).with("workflow", workflow));
      case Event.StepStarted(StepAddress at) -> emit("step_started", at, Json.object());
      case Event.StepEnded(StepAddress at, StepResult result) ->
          emit("step_ended", at, result.toJson());
      case Event.Advanced(StepAddress at, int done, int total) ->
          emit("progress", at, Json.object().with("done", done).with("total", total));
      case Event.CallStarted(StepAddress at, String backend) ->
          emit("call_started", at, Json.object().with("backend", backend));
      case Event.CallEnded(StepAddress at, Answer answer) ->
          emit("call_ended", at, answer.toJson());
      case Event.ToolUsed(StepAddress at, String backend, ToolCall call) ->
          emit("tool_used", at, toJson(backend, call));
      case Event.AttemptChanged(StepAddress at, Attempt attempt) ->
          emit("attempt_changed", at, attempt.toJson());
      case Event.RaceEnded(StepAddress at, Race race) -> emit("race_ended", at, toJson(race));
      case Event.Cached(StepAddress at, String backend, Duration age) ->
          emit("cached", at, Json.object().with("backend", backend).with("age_ms", age.toMillis()));
      case Event.Remark(StepAddress at, boolean isWarning, String text) ->
          emit(isWarning ? "warning" : "note", at, Json.object().with("message", text));
      case Event.Detail(StepAddress at, String text) -> debug.accept(at.label() + ": " + text);
      case Event.WorkflowStarted _,
          Event.Worked _,
          Event.Discarded _,
          Event.Tolerated _,
          Event.QuestionAsked _,
          Event.QuestionEnded _,
          Event.Streamed _ -> {}
    }
  }

  private static Json toJson(String backend, ToolCall call) {
    return Json.object()
        .with("backend", backend)
        .with("tool", call.tool())
        .with("subject", call.subject())
        .with("done", call.isDone());
  }

  private static Json toJson(Race race) {
    return Json.object()
        .with("winner", race.winner().map(Attempt::backend).orElse(null))
        .with("reason", race.reason().isEmpty() ? null : race.reason())
        .with("attempts", Json.array(race.attempts(), Attempt::toJson));
  }

  private void emit(String name, StepAddress at, Json fields) {
    lines.accept(name, Json.object().with("step", at.label()).withAll(fields));
  }
}
