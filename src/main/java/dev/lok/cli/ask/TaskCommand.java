package dev.lok.cli.ask;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.OutputFlags;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/// The base of the commands that pass a question or a task to a built-in workflow.
abstract class TaskCommand implements Subcommand {
  @Parameters(paramLabel = "TEXT", arity = "1..*", description = "The question, or the task.")
  private List<String> words = new ArrayList<>();

  @Mixin private final OutputFlags output = new OutputFlags();

  abstract BuiltInRequest workflow(CommandContext context, RunPresenter report);

  @Override
  public final ExitCode run(CommandContext context) throws InterruptedException {
    String text = String.join(" ", words);
    if (text.isBlank()) {
      throw Diagnostic.error("there is nothing to ask")
          .help("write the question or the task")
          .usageError();
    }
    RunPresenter report = output.report(context);
    return workflow(context, report).subject(text).run(report);
  }
}
