package dev.lok.cli.library;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.TrustPrompt;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.hub.HubEntry;
import dev.lok.hub.SelectedHubs;
import dev.lok.hub.SkillNameResolver;
import dev.lok.skill.SkillLibrary;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/// The `--hub` flag, which limits a command to some of the hubs.
public final class HubFlag {
  @Option(
      names = "--hub",
      paramLabel = "NAME",
      split = ",",
      order = 10,
      description = "Use only this hub.")
  private List<String> names = new ArrayList<>();

  public List<String> names() {
    return names;
  }

  public boolean isGiven() {
    return !names.isEmpty();
  }

  /// Returns what looks a skill's name up in these hubs, and asks the user if several have it.
  public SkillNameResolver resolver(
      CommandContext context, SkillLibrary library, SkillNameResolver.PublicUse publicUse) {
    return new SkillNameResolver(
        library,
        () -> open(context, library, false),
        isGiven(),
        new SkillPicker(context)::chooseHubEntry,
        publicUse);
  }

  /// Returns the resolver of `skill add`. Only a person at a terminal can accept a name from a
  /// public hub, and `-y` does not stand for that answer.
  public SkillNameResolver resolverForAdding(CommandContext context, SkillLibrary library) {
    boolean canAsk = context.console().canAsk() && !context.flags().yes;
    return resolver(
        context,
        library,
        new SkillNameResolver.PublicUse(canAsk, entry -> canAsk && isAccepted(entry, context)));
  }

  private static boolean isAccepted(HubEntry entry, CommandContext context) {
    List<Line> lines =
        List.of(
            Line.of(Style.BOLD, MessageText.glimpse(entry.name(), 64))
                .add(" is in a public hub, where anyone may take a name."),
            Line.of(Style.DIM, "  source  ")
                .add(entry.source() + "  " + MessageText.glimpse(entry.path(), 200)),
            Line.of(Style.DIM, "  tier    ").add(MessageText.keyword(entry.facts().tier())),
            Line.of(Style.DIM, "  about   ").add(MessageText.glimpse(entry.description(), 68)));
    return context.console().askYesOrNo(lines, "Take it from there?").orElse(false);
  }

  public SelectedHubs open(CommandContext context, SkillLibrary library, boolean writes) {
    return new TrustPrompt(context).hubs(library, names, writes);
  }
}
