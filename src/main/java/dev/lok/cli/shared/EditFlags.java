package dev.lok.cli.shared;

import dev.lok.run.EditSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The flags that control how a run changes files.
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
      description = "The command that checks the edits, instead of the detected one.")
  private @Nullable String verify;

  @Option(
      names = "--worktree",
      order = 22,
      description = "Run on a new branch in a git worktree, so your own files do not change.")
  private boolean worktree;

  EditSettings settings() {
    return new EditSettings(confirm, verify, worktree, null);
  }
}
