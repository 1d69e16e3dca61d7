package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.ReviewFlags;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.WorkflowFlags;
import dev.lok.diagnostic.ExitCode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "resume", description = "Continue a run, and reuse the steps that have finished.")
@Example("lok runs resume 5b1e0c --max-cost 2")
public final class RunsResumeCommand implements Subcommand {
  @Parameters(
      paramLabel = "ID",
      arity = "0..1",
      description =
          "A run's id, or the start of it. The default is this project's latest unfinished run.")
  private @Nullable String id;

  @Option(
      names = "--from",
      paramLabel = "STEP",
      order = 0,
      description = "Run this step again, and every step that depends on it.")
  private List<String> from = new ArrayList<>();

  @Mixin private final WorkflowFlags flags = new WorkflowFlags();
  @Mixin private final ReviewFlags review = new ReviewFlags();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    return flags.report(context).with(review.gate(context)).resume(id, from);
  }
}
