package dev.lok.cli.shared;

import dev.lok.journal.Journal;
import dev.lok.journal.RecordedRun;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/// The run that a command is about.
public final class RunIdArgument {
  @Parameters(
      paramLabel = "ID",
      arity = "0..1",
      description = "A run's id, or its start. By default this project's latest.")
  private @Nullable String id;

  /// The run as it may be shown.
  public RecordedRun transcript(CommandContext context) {
    try (Journal journal = context.journal()) {
      return journal
          .transcript(journal.find(id, context.projectRoot()))
          .redacted(context.secrets());
    }
  }
}
