package dev.lok.cli;

import dev.lok.skill.Library;
import picocli.CommandLine.Option;

/// Chooses between the project's skills and the user's own.
final class ScopeFlag {
  @Option(
      names = {"-g", "--global"},
      order = 50,
      description = "Work on your own, for every project, and not on this project's.")
  private boolean global;

  Library open(Invocation invocation) {
    return open(invocation, false);
  }

  Library open(Invocation invocation, boolean offline) {
    return invocation.library(invocation.workspace(), global, offline);
  }
}
