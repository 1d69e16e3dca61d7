package dev.lok.mcp;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/// Answers a tool call. It starts the work or finds work started earlier, and trims the result.
record ToolHandler(RunningTools calls, CommandExecutor commands, WorkflowTools workflows) {
  /// The seconds to wait by default. Clients often give up after a minute.
  private static final long USUAL_WAIT = 45;

  Json call(String tool, Json arguments, Consumer<String> progress) throws InterruptedException {
    if (arguments.get("what").string().equals("range")
        && arguments.get("target").string().isEmpty()) {
      return ResultPager.error("a range needs a `target`", "write it like main..HEAD");
    }
    Duration maxWait =
        Duration.ofSeconds(requireNonNullElse(arguments.get("wait").integer(), USUAL_WAIT));
    var pager = new ResultPager(requireNonNullElse(arguments.get("offset").integer(), 0L));
    RunningTool earlier = calls.of(arguments.get("run").string()).orElse(null);
    Json result;
    if (tool.equals("stop_run")) {
      if (earlier == null) {
        return ResultPager.error("this server has started no such run", "give the whole id");
      }
      earlier.interrupt();
      earlier.finish();
      result = earlier.await(maxWait, progress);
    } else if (tool.equals("get_run") && arguments.get("attempt").isNull()) {
      // A later page must come from the same result as the first.
      result =
          earlier != null && (!earlier.mayBeStale() || pager.offset() > 0)
              ? earlier.await(maxWait, progress)
              : watchJournal(ToolArguments.of(tool, arguments), maxWait, progress);
    } else {
      result = run(workOf(tool, arguments), maxWait, progress);
    }
    if (tool.equals("load_skill") && result.get("state").string().equals("missing")) {
      result =
          ResultPager.error(
              "the skill `"
                  + MessageText.glimpse(arguments.get("name").string(), 64)
                  + "` is not installed",
              "ask the user to run `lok skill install`, and then call load_skill again");
    }
    return cut(result, tool, arguments, pager);
  }

  private ToolWork workOf(String tool, Json arguments) {
    return switch (tool) {
      case "run_workflow" -> workflows.start(arguments);
      case "resume_run" -> workflows.resume(arguments);
      default -> command(ToolArguments.of(tool, arguments), arguments.get("prompt").string());
    };
  }

  private ToolWork command(List<String> words, String stdin) {
    return events -> commands.run(words, stdin, events);
  }

  /// Starts the work and waits for it. Cancelling the request stops the work too.
  private Json run(ToolWork work, Duration maxWait, Consumer<String> progress)
      throws InterruptedException {
    RunningTool call = calls.start(work);
    try {
      return call.await(maxWait, progress);
    } catch (InterruptedException e) {
      call.interrupt();
      throw e;
    }
  }

  /// Polls the journal, which is the only way to watch a run of another process.
  private Json watchJournal(List<String> words, Duration maxWait, Consumer<String> progress)
      throws InterruptedException {
    Json result = run(command(words, ""), maxWait, progress);
    for (long left = maxWait.toSeconds();
        left > 0 && result.get("status").string().equals("running");
        left--) {
      progress.accept("running");
      Thread.sleep(Duration.ofSeconds(1));
      result = run(command(words, ""), maxWait, progress);
    }
    return result;
  }

  private static Json cut(Json result, String tool, Json arguments, ResultPager pager) {
    return switch (tool) {
      case "list_backends" ->
          pager.ofList(
              result,
              "backends",
              List.of("name", "kind", "model", "default", "enabled", "installed"));
      case "list_workflows" ->
          arguments.get("name").isNull()
              ? pager.ofList(result, "workflows", List.of("name", "origin", "description"))
              : pager.of(result, "args", List.of("workflow", "description"));
      case "search_skills" ->
          pager.ofList(
              result, "skills", List.of("name", "description", "hub", "score", "tier", "scan"));
      case "load_skill" ->
          arguments.get("file").isNull()
              ? pager.of(
                  result,
                  "body",
                  List.of(
                      "preflight",
                      "missing",
                      "name",
                      "location",
                      "state",
                      "source",
                      "scan",
                      "files"))
              : pager.of(result, "text", List.of("name", "file"));
      default ->
          arguments.get("attempt").isNull()
              ? pager.ofRun(result, arguments.get("step").string())
              : pager.ofDiff(result);
    };
  }
}
