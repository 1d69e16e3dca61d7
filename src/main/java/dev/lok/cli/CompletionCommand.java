package dev.lok.cli;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.Resources;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "completion",
    description = "Print a script for tab completion in your shell.",
    footer = "%nThe script's first line says where to put it.")
@Example("lok completion bash")
final class CompletionCommand implements Subcommand {
  private enum Shell {
    BASH,
    ZSH,
    FISH
  }

  @Parameters(index = "0", paramLabel = "SHELL", description = "bash, zsh or fish.")
  private String shell = "";

  @Parameters(
      index = "1..*",
      paramLabel = "WORD",
      description =
          "Used by the script itself: the words typed so far, after --. lok prints the completions of the last one.")
  private List<String> words = new ArrayList<>();

  @Override
  public ExitCode run(CommandContext context) {
    String script =
        Resources.text(
            "cli/completion/"
                + MessageText.keyword(TypoSuggester.choice("the shell", shell, Shell.class)));
    if (words.isEmpty()) {
      return context.show(
          Json.object().with("script", script), List.of(Line.of(script.stripTrailing())));
    }
    List<String> found =
        Completions.of(words.subList(0, words.size() - 1), words.getLast(), context);
    return context.show(
        Json.object().with("words", Json.strings(found)), found.stream().map(Line::of).toList());
  }
}
