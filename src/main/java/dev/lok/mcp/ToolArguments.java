package dev.lok.mcp;

import dev.lok.json.Json;
import java.util.List;
import java.util.stream.Stream;

/// Builds the command line for a tool that is a command of lok's.
///
/// An agent's text never becomes a flag, because it always follows `=` or `--`.
final class ToolArguments {
  private ToolArguments() {}

  static List<String> of(String tool, Json arguments) {
    String name = arguments.get("name").string();
    String run = arguments.get("run").string();
    return switch (tool) {
      case "ask" -> line("ask", arguments, "-");
      case "debate" -> line("debate", arguments, arguments.get("question").string());
      case "review" -> review(arguments);
      case "list_backends" -> line("backends", arguments);
      case "list_workflows" ->
          line(name.isEmpty() ? "workflow list" : "workflow show", arguments, name);
      case "get_run" ->
          arguments.get("attempt").isNull() ? line("runs show", arguments, run) : diff(arguments);
      case "search_skills" ->
          line(
              "skill search --installed",
              arguments,
              arguments.get("query").string().split("\\s+", -1));
      case "load_skill" -> line("skill show", arguments, name, arguments.get("file").string());
      default -> throw new IllegalArgumentException(tool);
    };
  }

  private static List<String> diff(Json arguments) {
    String step = arguments.get("step").string();
    return Stream.of(
            Stream.of("runs", "diff", "--backend=" + arguments.get("attempt").string()),
            Stream.of("--step=" + step).filter(_ -> !step.isEmpty()),
            Stream.of("--", arguments.get("run").string()))
        .flatMap(some -> some)
        .toList();
  }

  /// After `--`, `lok diff` would take a branch for the folder of the same name.
  private static List<String> review(Json arguments) {
    String command = reviewCommand(arguments.get("what").string());
    String target = arguments.get("target").string();
    return command.startsWith("diff") && target.matches("[^-\\s]\\S*")
        ? line(command + " " + target, arguments)
        : line(command, arguments, target);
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
