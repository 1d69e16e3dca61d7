package dev.lok.cli.workflow;

import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.SkillResultPrinter;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.RemoveOperation;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "remove", description = "Remove workflows that `workflow add` fetched.")
@Example("lok workflow remove release")
final class WorkflowRemoveCommand implements Subcommand {
  @Parameters(
      paramLabel = "NAME",
      arity = "1..*",
      description = "The workflows to remove, which must be in lok.lock.")
  private List<String> names = new ArrayList<>();

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) {
    try (SkillLibrary library = scope.open(context)) {
      return new SkillResultPrinter(context, "")
          .show(new RemoveOperation(library).remove(LockEntry.Kind.WORKFLOW, names));
    }
  }
}
