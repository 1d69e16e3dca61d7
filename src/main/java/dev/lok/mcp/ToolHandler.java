package dev.lok.mcp;

import static java.util.Objects.requireNonNullElse;

import dev.lok.json.Json;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/// Answers a tool's call with the brief result of a command, which it starts or has started before.
record ToolHandler(RunningTools calls, CommandExecutor commands, WorkflowTools workflows) {
  /// Clients often give up after a minute.
  private static final long USUAL_WAIT = 45;

  Json call(String tool, Json arguments, Consumer<String> progress) throws InterruptedException {
    if (arguments.get("what").string().equals("range")
        && arguments.get("target").string().isEmpty()) {
      return ResultPager.error("a range needs a `target`", "write it like main..HEAD");
    }
    Duration patience =
        Duration.ofSeconds(requireNonNullElse(arguments.get("wait").integer(), USUAL_WAIT));
    var brief = new ResultPager(requireNonNullElse(arguments.get("offset").integer(), 0L));
    RunningTool earlier = calls.of(arguments.get("run").string()).orElse(null);
    Json result;
    if (tool.equals("stop_run")) {
      if (earlier == null) {
        return ResultPager.error("this server has started no such run", "give the whole id");
      }
      earlier.interrupt();
      earlier.finish();
      result = earlier.await(patience, progress);
    } else if (tool.equals("get_run")) {
      // A later page must come from the same result as the first.
      result =
          earlier != null && (!earlier.mayBeStale() || brief.offset() > 0)
              ? earlier.await(patience, progress)
              : watchJournal(ToolArguments.of(tool, arguments), patience, progress);
    } else {
      result = run(workOf(tool, arguments), patience, progress);
    }
    if (tool.equals("load_skill")) {
      result = orHowToGet(result, arguments.get("name").string(), patience, progress);
    }
    return cut(result, tool, arguments, brief);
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

  /// The result of `skill show`, unless it has no text since the skill is in the lock or a hub
  /// alone.
  private Json orHowToGet(Json shown, String name, Duration patience, Consumer<String> progress)
      throws InterruptedException {
    if (shown.get("state").string().equals("missing")) {
      return MissingSkill.error(name, "lok skill install");
    } else if (shown.get("error").isNull()) {
      return shown;
    }
    // The kept lists mostly have what a search has found, and spare the hubs a request.
    for (List<String> search :
        List.of(
            List.of("skill", "search", "--installed", "--offline", "--", name),
            List.of("skill", "search", "--installed", "--", name))) {
      List<Json> found = MissingSkill.named(name, run(command(search, ""), patience, progress));
      if (found.stream().anyMatch(skill -> skill.get("hub").string().equals("installed"))) {
        return shown;
      } else if (!found.isEmpty()) {
        return MissingSkill.inHubs(name, found);
      }
    }
    return shown;
  }

  /// Cancelling the request that starts a command stops the command too.
  private Json run(ToolWork work, Duration patience, Consumer<String> progress)
      throws InterruptedException {
    RunningTool call = calls.start(work);
    try {
      return call.await(patience, progress);
    } catch (InterruptedException e) {
      call.interrupt();
      throw e;
    }
  }

  /// A run of another process can only be watched by reading the journal again and again.
  private Json watchJournal(List<String> words, Duration patience, Consumer<String> progress)
      throws InterruptedException {
    Json result = run(command(words, ""), patience, progress);
    for (long left = patience.toSeconds();
        left > 0 && result.get("status").string().equals("running");
        left--) {
      progress.accept("running");
      Thread.sleep(Duration.ofSeconds(1));
      result = run(command(words, ""), patience, progress);
    }
    return result;
  }

  private static Json cut(Json result, String tool, Json arguments, ResultPager brief) {
    return switch (tool) {
      case "list_backends" ->
          brief.ofList(
              result,
              "backends",
              List.of("name", "kind", "model", "default", "enabled", "installed"));
      case "list_workflows" ->
          arguments.get("name").isNull()
              ? brief.ofList(result, "workflows", List.of("name", "origin", "description"))
              : brief.of(result, "args", List.of("workflow", "description"));
      case "search_skills" -> brief.ofList(result, "skills", List.of("name", "description", "hub"));
      case "load_skill" ->
          arguments.get("file").isNull()
              ? brief.of(
                  result,
                  "body",
                  List.of("preflight", "missing", "name", "location", "state", "files"))
              : brief.of(result, "text", List.of("name", "file"));
      default -> brief.ofRun(result, arguments.get("step").string());
    };
  }
}
