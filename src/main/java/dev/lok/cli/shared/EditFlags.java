package dev.lok.cli.shared;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.state.AttemptOptions;
import dev.lok.git.Git;
import dev.lok.git.GitCheckout;
import dev.lok.git.Worktree;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// How a run goes about changing files.
final class EditFlags {
  @Option(
      names = "--confirm-edits",
      order = 20,
      description = "Show each set of edits as a diff, and ask before applying it.")
  private boolean confirm;

  @Option(
      names = "--verify",
      paramLabel = "COMMAND",
      order = 21,
      description = "The project's check, in the place of the detected one.")
  private @Nullable String verify;

  @Option(
      names = "--worktree",
      order = 22,
      description = "Run on a new branch in a git worktree, and leave your tree alone.")
  private boolean worktree;

  /// These flags over those of an earlier attempt.
  AttemptOptions.Edits over(Json earlier) {
    return new AttemptOptions.Edits(
        confirm || earlier.get("confirm_edits").isTrue(),
        verify != null || earlier.get("verify").isNull() ? verify : earlier.get("verify").string());
  }

  /// The worktree of an earlier attempt, or a new one if that is asked for.
  Optional<Worktree> worktree(PreparedWorkflow prepared, Json earlier) throws InterruptedException {
    Git git = prepared.workspace().git();
    if (!earlier.get("worktree").isNull()) {
      return Optional.of(
          new Worktree(
              new GitCheckout(git, Path.of(earlier.get("worktree").string())),
              earlier.get("branch").string()));
    }
    if (worktree && !earlier.isNull()) {
      throw Diagnostic.error("a run cannot move to a worktree halfway")
          .help("start a new run with --worktree")
          .usageError();
    }
    return worktree
        ? Optional.of(Worktree.create(git, prepared.workflow().name()))
        : Optional.empty();
  }
}
