package dev.lok.cli;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.engine.Job;
import dev.lok.project.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A command's call of the workflow that does its work.
///
/// It passes only what the user set, so that a copy with fewer arguments still runs.
final class Invoking {
  private final String workflow;
  private final List<String> words = new ArrayList<>();
  private @Nullable String subject;
  private boolean needsTwo;

  Invoking(String workflow) {
    this.workflow = workflow;
  }

  Invoking named(String name, @Nullable String value) {
    if (value != null) {
      words.add(name + "=" + value);
    }
    return this;
  }

  Invoking flag(String name, boolean isSet) {
    return named(name, isSet ? "true" : null);
  }

  /// The first positional argument.
  Invoking subject(@Nullable String text) {
    subject = text;
    return this;
  }

  Invoking needsTwoBackends() {
    needsTwo = true;
    return this;
  }

  ExitCode run(RunReport report) throws InterruptedException {
    Invocation invocation = report.invocation();
    Workspace workspace = invocation.workspace();
    Job job =
        Job.of(
            workspace,
            workspace.catalog().find(workflow),
            Stream.concat(
                    words.stream(), subject == null ? Stream.empty() : Stream.of("--", subject))
                .toList(),
            null,
            report.flags().purpose(),
            invocation.console()::report);
    if (needsTwo && job.workspace().backends().usable().size() < 2) {
      Diagnostic tooFew =
          Diagnostic.error("a debate takes two backends")
              .help("name them with -b; `lok doctor` shows those that are ready");
      if (!report.flags().dryRun()) {
        throw tooFew.refusal();
      }
      invocation.console().report(tooFew.as(Diagnostic.Severity.WARNING));
    }
    return report.follow(job.startedByCommand(), null);
  }
}
