package dev.lok.cli.plan;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.WorkflowFlags;
import dev.lok.diagnostic.ExitCode;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "plan", description = "Have the backends debate an idea, and write a roadmap.")
@Example("lok plan \"A CLI that counts words\"")
public final class PlanCommand implements Subcommand {
  @Parameters(paramLabel = "IDEA", arity = "1..*", description = "What to build.")
  private List<String> words = new ArrayList<>();

  @Option(
      names = "--force",
      order = 0,
      description = "Move the existing plan aside and write a new one.")
  private boolean force;

  @Mixin private final WorkflowFlags flags = new WorkflowFlags();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    return new BuiltInRequest("plan")
        .named("idea", String.join(" ", words))
        .flag("force", force)
        .run(flags.report(context));
  }
}
