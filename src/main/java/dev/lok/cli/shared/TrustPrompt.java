package dev.lok.cli.shared;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.hub.SelectedHubs;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import dev.lok.skill.SkillLibrary;
import java.util.List;

/// Asks the user at the terminal, when [Trust] finds that a project needs consent.
public record TrustPrompt(CommandContext context) implements Trust.Consent {
  /// Returns the settings, without the project's own if the user does not trust them.
  public Workspace workspace() {
    return new Trust(context.workspace()).agreedPart(this, context.console()::report);
  }

  /// Returns the hubs to use. Throws unless the user trusts those that the project declares.
  public SelectedHubs hubs(SkillLibrary library, List<String> named, boolean writes) {
    return SelectedHubs.trusted(library, context.flags().profile, named, writes, this);
  }

  @Override
  public boolean isGiven(List<Diagnostic> reasons) {
    List<Diagnostic> warnings =
        reasons.stream().map(reason -> reason.as(Diagnostic.Severity.WARNING)).toList();
    return !context.flags().yes
        && context.console().confirm(warnings, "Trust this project from now on?");
  }
}
