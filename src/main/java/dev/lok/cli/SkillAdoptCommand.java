package dev.lok.cli;

import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.Adopting;
import dev.lok.skill.Library;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "adopt",
    description =
        "Move the skills in your agents' own folders to .agents/skills, and link them back.")
final class SkillAdoptCommand implements Subcommand {
  @Option(
      names = "--prefer",
      paramLabel = "AGENT",
      order = 1,
      description =
          "Where copies or their keys differ, give all agents this one's, or with `store`, that in .agents/skills.")
  private @Nullable String prefer;

  @Option(
      names = "--dry-run",
      order = 2,
      description = "Show what would happen, and change nothing.")
  private boolean dryRun;

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(Invocation invocation) {
    try (Library library = scope.open(invocation)) {
      Adopting.Arbiter arbiter =
          prefer != null
              ? Adopting.preferring(prefer, library)
              : (question, copies) ->
                  dryRun
                      ? Optional.empty()
                      : new Menu(invocation)
                          .choose(
                              question,
                              copies,
                              copy -> invocation.environment().display(copy.path()));
      return new ReceiptReport(
              invocation,
              "No agent has a skill of its own here"
                  + (library.shelf().global() ? "." : "; -g looks in your home."),
              dryRun)
          .show(new Adopting(library, arbiter, dryRun).adopt());
    }
  }
}
