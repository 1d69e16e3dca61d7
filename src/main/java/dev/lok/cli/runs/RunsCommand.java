package dev.lok.cli.runs;

import picocli.CommandLine.Command;

@Command(
    name = "runs",
    description = "List, show, resume, undo or delete earlier runs.",
    subcommands = {
      RunsListCommand.class,
      RunsShowCommand.class,
      RunsResumeCommand.class,
      RunsUndoCommand.class,
      RunsPruneCommand.class
    })
public final class RunsCommand {}
