package dev.lok.engine.state;

import static java.util.stream.Collectors.joining;

import dev.lok.config.BackendSettings;
import dev.lok.config.MergedArguments;
import dev.lok.consensus.NamedAnswer;
import java.util.List;

/// Formats the values that are hashed into the keys of cached answers.
///
/// The text must stay as released, even when classes and fields are renamed. A change would make
/// users pay again for answers that they have already cached.
public final class CacheKeyText {
  private CacheKeyText() {}

  static String of(BackendSettings.Target target) {
    return switch (target) {
      case BackendSettings.Server server -> "Server[url=" + server.url() + "]";
      case BackendSettings.UnreadableAddress _ -> "UnreadableAddress";
      case BackendSettings.Program program ->
          ("Program[command=" + program.command())
              + (", arguments=" + of(program.arguments()))
              + (", env=" + program.env())
              + (", promptVia=" + program.promptVia())
              + (", promptFlag=" + program.promptFlag())
              + (", output=" + program.output())
              + (", answerPath=" + program.answerPath())
              + (", skipLines=" + program.skipLines() + "]");
    };
  }

  public static String of(List<NamedAnswer> answers) {
    return answers.stream()
        .map(answer -> "Opinion[backend=" + answer.backend() + ", text=" + answer.text() + "]")
        .collect(joining(", ", "[", "]"));
  }

  private static String of(MergedArguments arguments) {
    return ("Arguments[launcher=" + arguments.launcher())
        + (", preset=" + arguments.preset())
        + (", extra=" + arguments.extra())
        + (", model=" + arguments.model() + "]");
  }
}
