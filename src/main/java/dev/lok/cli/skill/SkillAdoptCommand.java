package dev.lok.cli.skill;

import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.SkillPicker;
import dev.lok.cli.library.SkillResultPrinter;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.AdoptOperation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "adopt",
    description =
        "Move the skills in your agents' own folders to .agents/skills, and link them back.")
@Example("lok skill adopt --dry-run")
final class SkillAdoptCommand implements Subcommand {
  @Option(
      names = "--prefer",
      paramLabel = "AGENT",
      order = 1,
      description =
          "If the agents' copies of a skill differ, keep this agent's copy. Write `store` to keep the copy in .agents/skills.")
  private @Nullable String prefer;

  @Option(
      names = "--dry-run",
      order = 2,
      description = "Show what would happen, and change nothing.")
  private boolean dryRun;

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) {
    try (SkillLibrary library = scope.open(context)) {
      AdoptOperation.CopyChooser chooser =
          prefer != null
              ? AdoptOperation.preferring(prefer, library)
              : (question, copies) ->
                  dryRun ? Optional.empty() : new SkillPicker(context).chooseCopy(question, copies);
      return new SkillResultPrinter(
              context,
              "No agent has a skill of its own here"
                  + (library.paths().global() ? "." : "; -g looks in your home."),
              dryRun)
          .show(new AdoptOperation(library, chooser, dryRun).adopt());
    }
  }
}
