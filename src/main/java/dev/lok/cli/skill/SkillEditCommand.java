package dev.lok.cli.skill;

import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.SkillResultPrinter;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.EditOperation;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "edit", description = "Open a skill in your editor.")
@Example("lok skill edit release-notes")
final class SkillEditCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "An installed skill.")
  private String name = "";

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    try (SkillLibrary library = scope.open(context)) {
      return new SkillResultPrinter(context, "")
          .show(List.of(new EditOperation(library).edit(name, context.console().canAsk())));
    }
  }
}
