package dev.lok.cli;

import picocli.CommandLine.Command;

@Command(
    name = "workflow",
    description = "List, draw, check, run or copy workflows.",
    subcommands = {
      WorkflowListCommand.class,
      WorkflowShowCommand.class,
      ValidateCommand.class,
      RunCommand.class,
      WorkflowEjectCommand.class
    })
final class WorkflowCommand {}
