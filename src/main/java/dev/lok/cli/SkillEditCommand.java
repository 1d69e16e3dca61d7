package dev.lok.cli;

import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.Authoring;
import dev.lok.skill.Library;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "edit", description = "Open a skill in your editor.")
final class SkillEditCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "An installed skill.")
  private String name = "";

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(Invocation invocation) throws InterruptedException {
    try (Library library = scope.open(invocation)) {
      return new ReceiptReport(invocation, "")
          .show(List.of(new Authoring(library).edit(name, invocation.console().canAsk())));
    }
  }
}
