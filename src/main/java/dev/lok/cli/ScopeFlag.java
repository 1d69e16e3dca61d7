package dev.lok.cli;

import dev.lok.project.Workspace;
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

  /// The user's own, if only that has the skill.
  Library holding(String name, Invocation invocation) {
    Workspace workspace = invocation.workspace();
    try (Library project = invocation.library(workspace, false, false);
        Library own = invocation.library(workspace, true, false)) {
      return invocation.library(workspace, global || (!project.has(name) && own.has(name)), false);
    }
  }

  Library open(Invocation invocation, boolean offline) {
    return invocation.library(invocation.workspace(), global, offline);
  }
}
