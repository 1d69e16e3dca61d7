package dev.lok.cli;

import picocli.CommandLine.Command;

@Command(
    name = "runs",
    description = "List, show, resume or delete earlier runs.",
    subcommands = {
      RunsListCommand.class,
      RunsShowCommand.class,
      RunsResumeCommand.class,
      RunsPruneCommand.class
    })
final class RunsCommand {}
