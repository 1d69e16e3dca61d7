package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.run.attempt.AttemptText;
import dev.lok.run.attempt.Pick;
import dev.lok.run.attempt.RunAttempts;
import dev.lok.worktree.Attempt;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "pick", description = "Take back the applied attempt, and apply another.")
@Example("lok runs pick -b codex")
final class RunsPickCommand implements Subcommand {
  @Mixin private final AttemptArguments arguments = new AttemptArguments();

  @Option(
      names = {"-b", "--backend"},
      paramLabel = "NAME",
      order = 1,
      description = "Apply this backend's attempt.")
  private @Nullable String backend;

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    RunAttempts all = arguments.attempts(context);
    if (backend == null) {
      throw Diagnostic.error("`lok runs pick` needs the backend whose attempt to apply")
          .help("name one with -b: " + all.backends())
          .usageError();
    }
    RunAttempts attempts = all.by(backend);
    Pick pick =
        context
            .runs()
            .pick(attempts, attempts.only(), planned -> approves(planned, context))
            .orElseThrow(
                () ->
                    Diagnostic.error("you declined the edits")
                        .help("no file was changed")
                        .failure());
    Attempt replaced = pick.replaced();
    return context.show(
        Json.object()
            .with("run", attempts.run().id())
            .with("step", pick.chosen().origin().step())
            .with("backend", backend)
            .with("replaced", replaced == null ? null : replaced.backend())
            .with("files", Json.strings(pick.changes().paths())),
        List.of(Line.of(pick.outcome())));
  }

  private static boolean approves(Pick pick, CommandContext context) {
    AttemptText.doubt(pick.chosen()).map(Diagnostic::warning).ifPresent(context.console()::report);
    if (context.flags().yes) {
      return true;
    }
    if (!context.mayAsk()) {
      throw Diagnostic.error(
              "applying "
                  + pick.exchange()
                  + " would change "
                  + String.join(", ", pick.changes().paths()))
          .help("add --yes to do that")
          .usageError();
    }
    return context
        .console()
        .askYesOrNo(StatusSymbols.diff(pick.changes().diff()), "Apply " + pick.exchange() + "?")
        .orElse(false);
  }
}
