package dev.lok.backend.cli;

import dev.lok.json.Json;
import java.util.stream.Stream;

/// The start or the end of a tool call, as one event of a CLI tells it. Most CLIs name the tool
/// only at the start, and give just the id at the end.
///
/// @param subject the command, path or pattern that the tool was given
record ToolEvent(String id, String tool, String subject, boolean isDone) {
  static ToolEvent started(Json id, Json tool, Json input) {
    return new ToolEvent(id.string(), tool.string(), subjectOf(input), false);
  }

  static ToolEvent ended(Json id) {
    return new ToolEvent(id.string(), "", "", true);
  }

  static String subjectOf(Json input) {
    return firstOf(
        input, "command", "file_path", "filePath", "pattern", "path", "dir_path", "url", "query");
  }

  /// The text of the first of these fields that has one.
  static String firstOf(Json input, String... fields) {
    return Stream.of(fields)
        .map(field -> input.get(field).string())
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }
}
