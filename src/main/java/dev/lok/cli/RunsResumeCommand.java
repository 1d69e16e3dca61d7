package dev.lok.cli;

import dev.lok.diagnostic.ExitCode;
import dev.lok.engine.Job;
import dev.lok.engine.Resumption;
import dev.lok.journal.Transcript;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "resume", description = "Go on with a run, and pay for nothing twice.")
final class RunsResumeCommand implements Subcommand {
  @Parameters(
      paramLabel = "ID",
      arity = "0..1",
      description = "A run's id, or its start. By default this project's latest unfinished run.")
  private @Nullable String id;

  @Option(
      names = "--from",
      paramLabel = "STEP",
      order = 0,
      description = "Run this step again, and all that it feeds.")
  private List<String> from = new ArrayList<>();

  @Mixin private final WorkflowFlags flags = new WorkflowFlags();
  @Mixin private final ReviewFlags review = new ReviewFlags();

  @Override
  public ExitCode run(Invocation invocation) throws InterruptedException {
    RunReport report = flags.report(invocation).with(review.gate(invocation));
    if (report.flags().dryRun()) {
      Transcript past =
          Resumption.peek(id, from, invocation.environment(), invocation.console()::report);
      invocation.returnTo(Resumption.settingsOf(past));
      return report.preview(job(invocation, past, Job.Purpose.PREVIEW), past.run().id());
    }
    try (Resumption earlier =
        Resumption.claim(id, from, invocation.environment(), invocation.console()::report)) {
      invocation.returnTo(earlier.settings());
      return report.follow(job(invocation, earlier.past(), Job.Purpose.RUN), earlier);
    }
  }

  private Job job(Invocation invocation, Transcript past, Job.Purpose purpose) {
    return Job.again(invocation.workspace(), past, from, purpose, invocation.console()::report);
  }
}
