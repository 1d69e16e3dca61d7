package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.ChangeSet;
import dev.lok.json.Json;
import dev.lok.run.attempt.AttemptText;
import dev.lok.run.attempt.RunAttempts;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "diff",
    description = "Show what an agent changed, even if its work was not applied.")
@Example("lok runs diff -b codex")
final class RunsDiffCommand implements Subcommand {
  @Mixin private final AttemptArguments arguments = new AttemptArguments();

  @Option(
      names = {"-b", "--backend"},
      paramLabel = "NAME",
      order = 1,
      description = "Show this backend's attempt. The default is the winner, or all if none won.")
  private @Nullable String backend;

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    RunAttempts attempts = arguments.attempts(context).by(backend);
    List<Attempt> shown = attempts.outcomes();
    Console console = context.console();
    var store = new AttemptStore(context.environment());
    var entries = new ArrayList<Json>();
    var lines = new ArrayList<Line>();
    for (Attempt attempt : shown) {
      ChangeSet changes = store.changes(attempt, console::report);
      String diff = changes.diff();
      entries.add(
          attempt
              .toJson()
              .with("files", changes.paths().size())
              .with("added", changes.added())
              .with("removed", changes.removed())
              .with("paths", Json.strings(changes.paths()))
              .with("diff", diff));
      Line heading = heading(attempt, changes);
      if (shown.size() > 1) {
        lines.add(Line.of(Style.ACCENT, "── ").add(heading));
      } else if (!context.flags().json) {
        console.status(heading);
      }
      if (console.showsResults()) {
        lines.addAll(StatusSymbols.diff(diff));
      } else if (!diff.isEmpty()) {
        // As one text, the diff keeps its carriage returns.
        lines.add(Line.of(diff.substring(0, diff.length() - 1)));
      }
    }
    return context.show(
        Json.object()
            .with("run", attempts.run().id())
            .with("attempts", Json.array(entries, entry -> entry)),
        lines);
  }

  private static Line heading(Attempt attempt, ChangeSet changes) {
    return Line.of(Style.BOLD, attempt.backend())
        .add(
            Style.DIM,
            " at "
                + attempt.origin().step()
                + ": "
                + AttemptText.state(attempt)
                + ", "
                + MessageText.count(changes.paths().size(), "file"));
  }
}
