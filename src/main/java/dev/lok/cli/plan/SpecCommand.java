package dev.lok.cli.plan;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.WorkflowFlags;
import dev.lok.diagnostic.ExitCode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "spec",
    description = "Write a specification for each step of the roadmap that has none yet.")
@Example("lok spec -b claude")
public final class SpecCommand implements Subcommand {
  @Mixin private final StepFlag step = new StepFlag();

  @Mixin private final WorkflowFlags flags = new WorkflowFlags();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    return new BuiltInRequest("spec").named("step", step.name(context)).run(flags.report(context));
  }
}
