package dev.lok.cli.ask;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunPresenter;
import picocli.CommandLine.Command;

@Command(
    name = "smart",
    description = "Send a task to the backend that `lok suggest` picks for it.")
@Example("lok smart \"Audit the login flow\"")
public final class SmartCommand extends TaskCommand {
  @Override
  BuiltInRequest workflow(CommandContext context, RunPresenter report) {
    return new BuiltInRequest("smart");
  }
}
