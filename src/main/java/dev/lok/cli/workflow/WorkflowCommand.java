package dev.lok.cli.workflow;

import dev.lok.cli.shared.Example;
import picocli.CommandLine.Command;

@Command(
    name = "workflow",
    description = "List, draw, check, run, copy or fetch workflows.",
    subcommands = {
      WorkflowListCommand.class,
      WorkflowShowCommand.class,
      ValidateCommand.class,
      RunCommand.class,
      WorkflowEjectCommand.class,
      WorkflowAddCommand.class,
      WorkflowRemoveCommand.class
    })
@Example("lok workflow list")
public final class WorkflowCommand {}
