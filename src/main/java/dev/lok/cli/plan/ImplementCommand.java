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
    name = "implement",
    description = "Have a backend write the code for the roadmap's unfinished steps.")
@Example("lok implement --verify \"make test\"")
public final class ImplementCommand implements Subcommand {
  @Mixin private final StepFlag step = new StepFlag();

  @Mixin private final WorkflowFlags flags = new WorkflowFlags();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    return new BuiltInRequest("implement")
        .named("step", step.name(context))
        .run(flags.report(context));
  }
}
