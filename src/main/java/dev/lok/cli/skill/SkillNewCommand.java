package dev.lok.cli.skill;

import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.SkillResultPrinter;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.NewOperation;
import dev.lok.skill.spec.SkillFile;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "new",
    description = "Create a skill from a template, and link it into your agents.")
@Example("lok skill new release-notes")
final class SkillNewCommand implements Subcommand {
  @Parameters(
      paramLabel = "NAME",
      description = "The skill's name, in lowercase letters, digits and hyphens.")
  private String name = "";

  @Option(
      names = "--description",
      paramLabel = "TEXT",
      order = 1,
      description = "What the skill does, and when an agent should use it.")
  private String description = "Say what this skill does, and when an agent should use it.";

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) {
    try (SkillLibrary library = scope.open(context)) {
      OperationResult result = new NewOperation(library).create(name, description);
      ExitCode code = new SkillResultPrinter(context, "").show(List.of(result));
      context
          .console()
          .status(
              Line.of(
                  "Now write "
                      + context
                          .environment()
                          .display(result.entry().place().resolve(SkillFile.NAME))
                      + "; `lok skill edit "
                      + (library.paths().global() ? "-g " : "")
                      + name
                      + "` opens it."));
      return code;
    }
  }
}
