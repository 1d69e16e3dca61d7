package dev.lok.web.page;

import dev.lok.diagnostic.Diagnostic;
import java.util.List;
import java.util.stream.Stream;

/// What an action did.
///
/// @param commands the lines that would have done the same in a terminal
/// @param problems what went wrong in part, or deserves a warning
public record Notice(String text, List<String> commands, List<Diagnostic> problems) {
  public Notice {
    commands = List.copyOf(commands);
    problems = List.copyOf(problems);
  }

  public static Notice of(String text, String command) {
    return new Notice(text, List.of(command), List.of());
  }

  public Notice with(List<Diagnostic> more) {
    return new Notice(
        text, commands, Stream.concat(problems.stream(), more.stream()).distinct().toList());
  }
}
