package dev.lok.mcp;

import dev.lok.json.Json;
import dev.lok.process.TaskScope;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/// One tool call in progress. It may keep running after the request that started it is answered.
final class RunningTool {
  private static final Duration TICK = Duration.ofMillis(250);
  private static final int TICKS_OF_SILENCE = 20;

  private final Thread thread;
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
  private volatile String run = "";
  private volatile String latestProgress = "starting";
  private volatile Json result = Json.NULL;
  private volatile boolean reported;

  RunningTool(ToolWork work) {
    thread = Thread.ofPlatform().daemon().unstarted(() -> work.run(this::onEvent));
  }

  void start() {
    thread.start();
  }

  /// Returns the id of the run that the call has started, or an empty string.
  String run() {
    return run;
  }

  /// Whether the stored result may be out of date. After an unfinished run has been reported, the
  /// user may have resumed it elsewhere.
  boolean mayBeStale() {
    return reported && !result.get("status").string().equals("ok");
  }

  boolean isOver() {
    return !thread.isAlive();
  }

  /// Waits for the result. If `maxWait` passes and the run has an id, this returns the status
  /// `running` with that id, so that the agent can ask again.
  Json await(Duration maxWait, Consumer<String> progress) throws InterruptedException {
    String last = "";
    for (long ticks = 1; !thread.join(TICK); ticks++) {
      String now = latestProgress;
      if (!run.isEmpty() && TICK.multipliedBy(ticks).compareTo(maxWait) >= 0) {
        return Json.object().with("status", "running").with("run", run).with("progress", now);
      } else if (!now.equals(last) || ticks % TICKS_OF_SILENCE == 0) {
        progress.accept(now);
        last = now;
      }
    }
    reported = true;
    return warnings.isEmpty()
        ? result
        : new Json.Obj(result.fields()).with("warnings", Json.strings(warnings));
  }

  void interrupt() {
    thread.interrupt();
  }

  /// Waits until the call has cleaned up, even if this thread is interrupted meanwhile.
  void finish() {
    TaskScope.awaitEnd(thread);
  }

  private void onEvent(Json event) {
    String step = event.get("step").string();
    switch (event.get("event").string()) {
      case "run_started" -> run = event.get("run").string();
      case "step_started" -> latestProgress = step + ": started";
      case "call_started" -> latestProgress = step + ": asking " + event.get("backend").string();
      case "call_ended" ->
          latestProgress =
              step + ": " + event.get("backend").string() + " " + event.get("status").string();
      case "attempt_changed" ->
          latestProgress =
              step + ": " + event.get("backend").string() + " " + event.get("state").string();
      case "warning" -> warnings.add(step + ": " + event.get("message").string());
      case "cached" ->
          warnings.add(step + ": the answer of " + event.get("backend").string() + " is cached");
      case "result" -> result = event;
      default -> {}
    }
  }
}
