package dev.lok.cli.shared;

import dev.lok.diagnostic.ExitCode;

/// A command whose flags have been parsed into its fields.
public interface Subcommand {
  ExitCode run(CommandContext context) throws InterruptedException;

  /// Whether the command handles `--help` itself, as `lok run NAME --help` does.
  default boolean answersHelp() {
    return false;
  }
}
