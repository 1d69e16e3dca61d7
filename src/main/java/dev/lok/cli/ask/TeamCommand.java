package dev.lok.cli.ask;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunPresenter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "team",
    description = "Give a task to the backend that fits it, with the others behind it.")
@Example("lok team \"Find the N+1 queries\" --debate")
public final class TeamCommand extends TaskCommand {
  @Option(
      names = "--debate",
      order = 1,
      description = "Have the others criticise the answer, and the first revise it.")
  private boolean debate;

  @Override
  BuiltInRequest workflow(CommandContext context, RunPresenter report) {
    return debate
        ? new BuiltInRequest("team").flag("debate", true).needsTwoBackends()
        : new BuiltInRequest("team");
  }
}
