package dev.lok.cli;

import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.project.Starters;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "eject", description = "Copy a built-in workflow into the project, to change it.")
final class WorkflowEjectCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "A built-in workflow.")
  private String name = "";

  @Override
  public ExitCode run(Invocation invocation) {
    Path file = Starters.eject(invocation.workspace(), name);
    return invocation.show(
        Json.object().with("file", file.toString()),
        List.of(
            Line.of(
                "Wrote "
                    + invocation.environment().display(file)
                    + ". `lok run "
                    + name
                    + "` now runs that copy.")));
  }
}
