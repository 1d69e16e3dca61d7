package dev.lok.cli.workflow;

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
import picocli.CommandLine.Parameters;

@Command(
    name = "eject",
    description = "Copy a built-in workflow into the project, so that you can edit it.")
@Example("lok workflow eject diff")
final class WorkflowEjectCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "A built-in workflow.")
  private String name = "";

  @Override
  public ExitCode run(CommandContext context) {
    Path file = Scaffolder.eject(context.workspace(), name);
    return context.show(
        Json.object().with("file", file.toString()),
        List.of(
            Line.of(
                "Wrote "
                    + context.environment().display(file)
                    + ". `lok run "
                    + name
                    + "` now runs that copy.")));
  }
}
