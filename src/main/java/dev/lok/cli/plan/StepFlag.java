package dev.lok.cli.plan;

import dev.lok.cli.shared.CommandContext;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.plan.Plan;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The `--step` flag, which limits a command to one step of the roadmap.
final class StepFlag {
  @Option(
      names = "--step",
      paramLabel = "NAME",
      order = 0,
      description = "Work on this step of the roadmap only.")
  private @Nullable String step;

  /// The chosen step, or null for all steps. Fails if the plan is invalid or has no such step.
  @Nullable String name(CommandContext context) {
    List<String> names = new Plan(context.environment()).names();
    if (step != null && !names.contains(step)) {
      throw Diagnostic.error("the roadmap has no step `" + step + "`")
          .help(TypoSuggester.help(step, names))
          .usageError();
    }
    return step;
  }
}
