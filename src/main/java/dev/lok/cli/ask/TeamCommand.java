package dev.lok.cli.ask;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunPresenter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "team",
    description =
        "Send a task to the best-suited backend, and fall back to the others if it fails.")
@Example("lok team \"Find the N+1 queries\" --debate")
public final class TeamCommand extends TaskCommand {
  @Option(
      names = "--debate",
      order = 1,
      description =
          "Have the other backends criticise the answer, and the first backend revise it.")
  private boolean debate;

  @Override
  BuiltInRequest workflow(CommandContext context, RunPresenter report) {
    return debate
        ? new BuiltInRequest("team").flag("debate", true).needsTwoBackends()
        : new BuiltInRequest("team");
  }
}
