package dev.lok.cli;

import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.Listing;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "add", aliases = "install", description = "Fetch workflows and lock them.")
final class WorkflowAddCommand implements Subcommand {
  @Option(
      names = {"-w", "--workflow"},
      paramLabel = "NAMES",
      order = 1,
      description = "Add these, by name or by path in the source.")
  private List<String> names = new ArrayList<>();

  @Mixin private final AddFlags flags = new AddFlags();

  @Override
  public ExitCode run(Invocation invocation) throws InterruptedException {
    return flags.run(
        invocation,
        Pin.Kind.WORKFLOW,
        names,
        new ReachFlags(),
        (library, source) -> List.of(Listing.of(library, Pin.Kind.WORKFLOW, source)));
  }
}
