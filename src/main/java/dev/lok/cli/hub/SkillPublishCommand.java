package dev.lok.cli.hub;

import dev.lok.cli.library.AcceptRiskFlag;
import dev.lok.cli.library.HubFlag;
import dev.lok.cli.library.PushFlag;
import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.SkillResultPrinter;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.hub.PublishOperation;
import dev.lok.skill.SkillLibrary;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "publish",
    description = "Check a skill, and publish it to a hub that is kept in git.")
@Example("lok skill publish release-notes --bump minor")
public final class SkillPublishCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "An installed skill.")
  private String name = "";

  @Option(
      names = "--bump",
      paramLabel = "PART",
      order = 1,
      description = "Raise its version: patch, minor or major.")
  private @Nullable String bump;

  @Option(
      names = "--force",
      order = 3,
      description =
          "Replace the hub's version even if yours is not based on it. The hub's git history is kept.")
  private boolean force;

  @Mixin private final AcceptRiskFlag risk = new AcceptRiskFlag();

  @Mixin private final PushFlag push = new PushFlag();
  @Mixin private final HubFlag hubs = new HubFlag();
  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    try (SkillLibrary library = scope.open(context)) {
      var publisher =
          new PublishOperation(
              hubs.open(context, library, true),
              push.mode(),
              bump == null
                  ? null
                  : TypoSuggester.choice("--bump", bump, PublishOperation.Bump.class),
              force,
              risk.isAccepted());
      return new SkillResultPrinter(context, "").show(List.of(publisher.publish(name)));
    }
  }
}
