package dev.lok.cli;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.SourceFile;
import dev.lok.hub.Hubs;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import dev.lok.skill.Library;
import dev.lok.workflow.Source;
import java.util.List;
import java.util.Map;

/// Gets the user's agreement before lok acts on what a project says. `--trust` gives it beforehand.
record Consent(Invocation invocation) {
  /// Refuses unless the user agrees to the project's settings, and to these workflows.
  void require(Workspace workspace, Map<SourceFile, Source> workflows) {
    if (!invocation.flags().trust) {
      new Trust(workspace).require(workflows, this::asks);
    }
  }

  /// The settings as far as the user has agreed to them.
  Workspace workspace() {
    Workspace whole = invocation.workspace();
    return invocation.flags().trust
        ? whole
        : new Trust(whole).agreedPart(this::asks, invocation.console()::report);
  }

  /// The hubs to work with, once the user has agreed to any that the project declares.
  Hubs hubs(Library library, List<String> named, boolean writes) {
    Workspace workspace = library.workspace();
    Hubs hubs = Hubs.of(library, workspace.config().sharing(), invocation.flags().profile, named);
    if (!invocation.flags().trust) {
      new Trust(workspace).requireHubs(hubs.all(), writes, this::asks);
    }
    return hubs;
  }

  private boolean asks(List<Diagnostic> reasons) {
    List<Diagnostic> warnings =
        reasons.stream().map(reason -> reason.as(Diagnostic.Severity.WARNING)).toList();
    return !invocation.flags().yes
        && invocation.console().confirm(warnings, "Trust this project from now on?");
  }
}
