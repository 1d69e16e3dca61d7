package dev.lok.mcp;

import dev.lok.json.Json;
import dev.lok.process.TaskScope;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/// One command, which may outlast the request that began it.
final class RunningTool {
  private static final Duration TICK = Duration.ofMillis(250);
  private static final int TICKS_OF_SILENCE = 20;

  private final Thread thread;
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
  private volatile String run = "";
  private volatile String news = "starting";
  private volatile Json result = Json.NULL;
  private volatile boolean told;

  RunningTool(ToolWork work) {
    thread = Thread.ofPlatform().daemon().unstarted(() -> work.run(this::hear));
  }

  void start() {
    thread.start();
  }

  /// Empty unless it has begun a run.
  String run() {
    return run;
  }

  /// Once an unfinished run has been reported, the user may have gone on with it elsewhere.
  boolean mayBeStale() {
    return told && !result.get("status").string().equals("ok");
  }

  boolean isOver() {
    return !thread.isAlive();
  }

  /// The result, or what is known once `patience` is spent and there is an id to come back with.
  Json await(Duration patience, Consumer<String> progress) throws InterruptedException {
    String last = "";
    for (long ticks = 1; !thread.join(TICK); ticks++) {
      String now = news;
      if (!run.isEmpty() && TICK.multipliedBy(ticks).compareTo(patience) >= 0) {
        return Json.object().with("status", "running").with("run", run).with("progress", now);
      } else if (!now.equals(last) || ticks % TICKS_OF_SILENCE == 0) {
        progress.accept(now);
        last = now;
      }
    }
    told = true;
    return warnings.isEmpty()
        ? result
        : new Json.Obj(result.fields()).with("warnings", Json.strings(warnings));
  }

  void interrupt() {
    thread.interrupt();
  }

  /// Waits until it has cleaned up, even if this thread is interrupted meanwhile.
  void finish() {
    TaskScope.awaitEnd(thread);
  }

  private void hear(Json event) {
    String step = event.get("step").string();
    switch (event.get("event").string()) {
      case "run_started" -> run = event.get("run").string();
      case "step_started" -> news = step + ": started";
      case "call_started" -> news = step + ": asking " + event.get("backend").string();
      case "call_ended" ->
          news = step + ": " + event.get("backend").string() + " " + event.get("status").string();
      case "warning" -> warnings.add(step + ": " + event.get("message").string());
      case "cached" ->
          warnings.add(step + ": the answer of " + event.get("backend").string() + " is cached");
      case "result" -> result = event;
      default -> {}
    }
  }
}
