package dev.lok.cli;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.hub.Hubs;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import dev.lok.skill.Library;
import java.util.List;

/// Asks the user at the terminal, when [Trust] finds that a project needs consent.
record Consent(Invocation invocation) implements Trust.Consent {
  /// The settings as far as the user has agreed to them.
  Workspace workspace() {
    return new Trust(invocation.workspace()).agreedPart(this, invocation.console()::report);
  }

  /// The hubs to work with, once the user has agreed to any that the project declares.
  Hubs hubs(Library library, List<String> named, boolean writes) {
    Workspace workspace = library.workspace();
    String profile = invocation.flags().profile;
    Hubs hubs = Hubs.of(library, workspace.config().sharing(), profile, named);
    new Trust(workspace).requireHubs(hubs.all(), profile, writes, this);
    return hubs;
  }

  @Override
  public boolean isGiven(List<Diagnostic> reasons) {
    List<Diagnostic> warnings =
        reasons.stream().map(reason -> reason.as(Diagnostic.Severity.WARNING)).toList();
    return !invocation.flags().yes
        && invocation.console().confirm(warnings, "Trust this project from now on?");
  }
}
