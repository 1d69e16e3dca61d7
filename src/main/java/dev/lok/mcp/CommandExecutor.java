package dev.lok.mcp;

import dev.lok.json.Json;
import java.util.List;
import java.util.function.Consumer;

/// The way to lok's commands.
@FunctionalInterface
public interface CommandExecutor {
  /// Runs one as `--events` does. The last event is its result. An interrupt cancels it.
  void run(List<String> words, String stdin, Consumer<Json> events);
}
