package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.run.UndoOutcome;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "undo", description = "Undo a run's edits, and keep what you have changed since.")
@Example("lok runs undo 5b1e0c")
public final class RunsUndoCommand implements Subcommand {
  @Parameters(
      paramLabel = "ID",
      arity = "0..1",
      description =
          "A run's id, or the start of it. The default is this project's latest run with edits.")
  private @Nullable String id;

  @Override
  public ExitCode run(CommandContext context) {
    UndoOutcome undone = context.runs().undo(id);
    return context.show(
        Json.object().with("run", undone.run()).with("files", Json.strings(undone.files())),
        List.of(
            Line.of(
                "Took back the edits of run "
                    + undone.run()
                    + " to "
                    + String.join(", ", undone.files())
                    + ".")));
  }
}
