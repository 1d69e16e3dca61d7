package dev.lok.cli;

import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.Authoring;
import dev.lok.skill.Library;
import dev.lok.skill.Receipt;
import dev.lok.skill.spec.SkillFile;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "new", description = "Start a skill of your own, and link it.")
final class SkillNewCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "Lowercase letters, digits and hyphens.")
  private String name = "";

  @Option(
      names = "--description",
      paramLabel = "TEXT",
      order = 1,
      description = "What it does, and when an agent should use it.")
  private String description = "Say what this skill does, and when an agent should use it.";

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(Invocation invocation) {
    try (Library library = scope.open(invocation)) {
      Receipt receipt = new Authoring(library).create(name, description);
      ExitCode code = new ReceiptReport(invocation, "").show(List.of(receipt));
      invocation
          .console()
          .status(
              Line.of(
                  "Now write "
                      + invocation
                          .environment()
                          .display(receipt.holding().place().resolve(SkillFile.NAME))
                      + "; `lok skill edit "
                      + (library.shelf().global() ? "-g " : "")
                      + name
                      + "` opens it."));
      return code;
    }
  }
}
