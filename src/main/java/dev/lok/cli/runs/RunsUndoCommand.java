package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.edit.Checkpoint;
import dev.lok.edit.Undo;
import dev.lok.files.LokDirectories;
import dev.lok.journal.Journal;
import dev.lok.json.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "undo", description = "Take back a run's edits, and keep what you changed since.")
@Example("lok runs undo 5b1e0c")
public final class RunsUndoCommand implements Subcommand {
  @Parameters(
      paramLabel = "ID",
      arity = "0..1",
      description = "A run's id, or its start. By default this project's latest run with edits.")
  private @Nullable String id;

  @Override
  public ExitCode run(CommandContext context) {
    LokDirectories directories = context.environment().directories();
    List<Checkpoint> edits = Checkpoint.latest(id, context.projectRoot(), directories);
    if (edits.isEmpty()) {
      throw Diagnostic.error(
              id == null
                  ? "no run has edits to take back in this project"
                  : "run " + id + " has no edits to take back")
          .help("`lok runs list` shows the runs")
          .usageError();
    }
    String run = edits.getFirst().run();
    // A check that outlived its lok could write to the files again.
    Journal.endSurvivors(run, directories, context.console()::report);
    List<String> files = Undo.of(edits, directories);
    return context.show(
        Json.object().with("run", run).with("files", Json.strings(files)),
        List.of(
            Line.of(
                "Took back the edits of run " + run + " to " + String.join(", ", files) + ".")));
  }
}
