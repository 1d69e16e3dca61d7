package dev.lok.mcp;

import static java.util.Objects.requireNonNullElse;

import dev.lok.json.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/// Turns a tool's call into a command line, and its result into a brief one.
///
/// An agent's text follows `=` or `--`, so it can never be a flag.
record Tools(Calls calls) {
  /// Clients often give up after a minute.
  private static final long USUAL_WAIT = 45;

  Json call(String tool, Json arguments, Consumer<String> progress) throws InterruptedException {
    Duration patience =
        Duration.ofSeconds(requireNonNullElse(arguments.get("wait").integer(), USUAL_WAIT));
    var brief = new Brief(requireNonNullElse(arguments.get("offset").integer(), 0L));
    Optional<Call> earlier =
        calls
            .of(arguments.get("run").string())
            .filter(
                call ->
                    tool.equals("stop_run")
                        || (tool.equals("get_run") && (!call.mayBeStale() || brief.offset() > 0)));
    if (arguments.get("what").string().equals("range")
        && arguments.get("target").string().isEmpty()) {
      return Brief.error("a range needs a `target`", "write it like main..HEAD");
    }
    if (tool.equals("stop_run")) {
      if (earlier.isEmpty()) {
        return Brief.error("this server has started no such run", "give the whole id");
      }
      earlier.get().interrupt();
      earlier.get().finish();
    }
    Call call =
        earlier.isPresent()
            ? earlier.get()
            : calls.start(words(tool, arguments), arguments.get("prompt").string());
    Json result;
    try {
      result = call.await(patience, progress);
    } catch (InterruptedException e) {
      if (earlier.isEmpty()) {
        call.interrupt();
      }
      throw e;
    }
    // A run of another process can only be watched in the journal.
    for (long seconds = 0;
        tool.equals("get_run")
            && earlier.isEmpty()
            && result.get("status").string().equals("running")
            && seconds < patience.toSeconds();
        seconds++) {
      progress.accept("running");
      Thread.sleep(Duration.ofSeconds(1));
      result = calls.start(words(tool, arguments), "").await(patience, progress);
    }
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

  private static List<String> words(String tool, Json arguments) {
    String name = arguments.get("name").string();
    String run = arguments.get("run").string();
    return switch (tool) {
      case "ask" -> line("ask", arguments, "-");
      case "debate" -> line("debate", arguments, arguments.get("question").string());
      case "review" ->
          line(
              reviewCommand(arguments.get("what").string()),
              arguments,
              arguments.get("target").string());
      case "list_backends" -> line("backends", arguments);
      case "list_workflows" ->
          line(name.isEmpty() ? "workflow list" : "workflow show", arguments, name);
      case "run_workflow" ->
          Stream.of(
                  Stream.of("run", name),
                  flags(arguments),
                  arguments.get("args").fields().entrySet().stream()
                      .map(each -> each.getKey() + "=" + each.getValue().display()))
              .flatMap(some -> some)
              .toList();
      case "get_run" -> line("runs show", arguments, run);
      case "resume_run" -> line("runs resume", arguments, run);
      case "search_skills" ->
          line(
              "skill search --installed",
              arguments,
              arguments.get("query").string().split("\\s+", -1));
      case "load_skill" -> line("skill show", arguments, name, arguments.get("file").string());
      default -> throw new IllegalArgumentException(tool);
    };
  }

  private static String reviewCommand(String what) {
    return switch (what) {
      case "uncommitted" -> "diff --unstaged";
      case "pr" -> "pr";
      case "bugs" -> "hunt";
      case "security" -> "audit";
      default -> "diff";
    };
  }

  private static List<String> line(String command, Json arguments, String... positional) {
    return Stream.of(
            Stream.of(command.split(" ")),
            flags(arguments),
            Stream.of("--"),
            Stream.of(positional).filter(word -> !word.isEmpty()))
        .flatMap(some -> some)
        .toList();
  }

  private static Stream<String> flags(Json arguments) {
    return Stream.of(
            arguments.get("backends").texts().stream().map(name -> "--backend=" + name),
            Stream.of("consensus", "rounds")
                .filter(key -> !arguments.get(key).isNull())
                .map(key -> "--" + key + "=" + arguments.get(key).display()),
            Stream.of("--refute").filter(_ -> arguments.get("refute").isTrue()))
        .flatMap(some -> some);
  }
}
