package dev.lok.mcp;

import dev.lok.json.Json;
import java.util.List;
import java.util.function.Consumer;

/// Runs lok's commands for the tools. The package `cli` implements it.
@FunctionalInterface
public interface CommandExecutor {
  /// Runs a command as with `--events`. The last event is its result. An interrupt cancels it.
  void run(List<String> words, String stdin, Consumer<Json> events);
}
