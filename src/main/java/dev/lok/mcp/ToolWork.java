package dev.lok.mcp;

import dev.lok.json.Json;
import java.util.function.Consumer;

/// The work behind one tool call.
@FunctionalInterface
interface ToolWork {
  /// Does the work, and reports it with the events of `--events`. The last event is the result.
  void run(Consumer<Json> events);
}
