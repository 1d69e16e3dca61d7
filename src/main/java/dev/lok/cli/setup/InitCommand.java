package dev.lok.cli.setup;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.project.Scaffolder;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "init", description = "Create a starter lok.toml.")
@Example("lok init")
public final class InitCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) {
    Path file = Scaffolder.config(context.environment());
    return context.show(
        Json.object().with("file", file.toString()),
        List.of(
            Line.of(
                "Wrote lok.toml. Workflows go in .lok/workflows; `lok workflow eject tour` puts a first one there.")));
  }
}
