package dev.lok.cli.workflow;

import dev.lok.cli.library.AddFlags;
import dev.lok.cli.library.LinkFlags;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "add",
    aliases = "install",
    description = "Fetch workflows, and record them in lok.lock.")
@Example("lok workflow add acme/workflows --workflow release")
final class WorkflowAddCommand implements Subcommand {
  @Option(
      names = {"-w", "--workflow"},
      paramLabel = "NAMES",
      order = 1,
      description = "Add these workflows, by name or by path in the source.")
  private List<String> names = new ArrayList<>();

  @Mixin private final AddFlags flags = new AddFlags();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    return flags.run(
        context,
        LockEntry.Kind.WORKFLOW,
        names,
        new LinkFlags(),
        (library, source) -> List.of(SourceEntries.of(library, LockEntry.Kind.WORKFLOW, source)));
  }
}
