package dev.lok.cli;

import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.Library;
import dev.lok.skill.Upkeep;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "remove", description = "Remove workflows that `workflow add` fetched.")
final class WorkflowRemoveCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", arity = "1..*", description = "Locked workflows.")
  private List<String> names = new ArrayList<>();

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(Invocation invocation) {
    try (Library library = scope.open(invocation)) {
      return new ReceiptReport(invocation, "")
          .show(new Upkeep(library).remove(Pin.Kind.WORKFLOW, names));
    }
  }
}
