package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.journal.Journal;
import dev.lok.run.attempt.RunAttempts;
import dev.lok.worktree.AttemptStore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// The arguments that name a run in which agents worked, and one of its steps.
final class AttemptArguments {
  @Parameters(
      paramLabel = "ID",
      arity = "0..1",
      description =
          "A run's id, or the start of it. The default is this project's latest run with attempts.")
  private @Nullable String id;

  @Option(
      names = "--step",
      paramLabel = "NAME",
      order = 2,
      description = "The step, if agents worked at several.")
  private @Nullable String step;

  RunAttempts attempts(CommandContext context) {
    try (Journal journal = context.journal()) {
      return RunAttempts.find(
              id, context.projectRoot(), journal, new AttemptStore(context.environment()))
          .at(step);
    }
  }
}
