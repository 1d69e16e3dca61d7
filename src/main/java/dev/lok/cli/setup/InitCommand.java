package dev.lok.cli.setup;

import dev.lok.backend.BackendRegistry;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Menu;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.project.Scaffolder;
import dev.lok.project.Trust;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "init", description = "Create a starter lok.toml, and choose the default backends.")
@Example("lok init")
public final class InitCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    Path file = Scaffolder.newConfigFile(context.environment());
    List<String> chosen = context.mayAsk() ? chooseBackends(context) : List.of();
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    Scaffolder.config(file, chosen, context.environment());
    var lines = new ArrayList<Line>();
    if (!chosen.isEmpty()) {
      new Trust(context.workspace()).approveDefaults(chosen);
      lines.add(Line.of("In this project, lok now asks " + String.join(", ", chosen) + "."));
    }
    lines.add(
        Line.of(
            "Wrote lok.toml. Workflows go in .lok/workflows; `lok workflow eject tour` puts a first one there."));
    return context.show(Json.object().with("file", file.toString()), lines);
  }

  /// Asks which backends to use, if there is a choice. Only the user's own config adds to the list.
  private static List<String> chooseBackends(CommandContext context) {
    BackendRegistry backends = context.workspace().withoutProjectSettings().backends();
    List<String> candidates = backends.candidates();
    if (candidates.size() < 2 && candidates.equals(backends.usable())) {
      return List.of();
    }
    return new Menu(context)
        .chooseSeveral(
            "Which backends should lok ask by default? A question goes to each of them.",
            candidates,
            name ->
                backends.settings(name).orElseThrow().preset().isUntried()
                    ? name + " (untried, so even a question may change files)"
                    : name,
            backends.usable());
  }
}
