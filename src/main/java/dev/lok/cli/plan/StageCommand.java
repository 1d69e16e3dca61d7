package dev.lok.cli.plan;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.WorkflowFlags;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// A stage on the way from an idea to code. Each only gives its flags to the workflow of its name.
public abstract class StageCommand implements Subcommand {
  @Mixin private final WorkflowFlags flags = new WorkflowFlags();

  final ExitCode run(CommandContext context, BuiltInRequest workflow) throws InterruptedException {
    return workflow.run(flags.report(context));
  }

  /// The argument for `--step`, once the plan is known to be sound and to have that step.
  static @Nullable String only(@Nullable String step, CommandContext context) {
    List<String> names = new Plan(context.environment()).names();
    if (step != null && !names.contains(step)) {
      throw Diagnostic.error("the roadmap has no step `" + step + "`")
          .help(TypoSuggester.help(step, names))
          .usageError();
    }
    return step;
  }

  @Command(name = "plan", description = "Have the backends debate an idea, and write a roadmap.")
  public static final class Planning extends StageCommand {
    @Parameters(paramLabel = "IDEA", arity = "1..*", description = "What to build.")
    private List<String> words = new ArrayList<>();

    @Option(
        names = "--force",
        order = 0,
        description = "Move the plan that is there aside, and start afresh.")
    private boolean force;

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      return run(
          context,
          new BuiltInRequest("plan").named("idea", String.join(" ", words)).flag("force", force));
    }
  }

  @Command(name = "spec", description = "Write a spec for each step of the roadmap that has none.")
  public static final class Specifying extends StageCommand {
    @Option(names = "--step", paramLabel = "NAME", order = 0, description = "Only this step.")
    private @Nullable String step;

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      return run(context, new BuiltInRequest("spec").named("step", only(step, context)));
    }
  }

  @Command(
      name = "implement",
      description = "Build the steps that are not done, in dependency order.")
  public static final class Implementing extends StageCommand {
    @Option(names = "--step", paramLabel = "NAME", order = 0, description = "Only this step.")
    private @Nullable String step;

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      return run(context, new BuiltInRequest("implement").named("step", only(step, context)));
    }
  }
}
