package dev.lok.cli.shared;

import dev.lok.diagnostic.ExitCode;

/// A command whose flags have been parsed into its fields.
public interface Subcommand {
  ExitCode run(CommandContext context) throws InterruptedException;

  /// Whether it has something better to say to `--help` than its usage.
  default boolean answersHelp() {
    return false;
  }
}
