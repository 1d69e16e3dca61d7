package dev.lok.cli.review;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.FolderArgument;
import dev.lok.cli.shared.OutputFlags;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "explain", description = "Explain how a project, or one part of it, works.")
@Example("lok explain src --focus \"error handling\"")
public final class ExplainCommand implements Subcommand {
  @Mixin private final OutputFlags output = new OutputFlags();

  @Mixin private final FolderArgument folder = new FolderArgument();

  @Option(
      names = {"-f", "--focus"},
      paramLabel = "TOPIC",
      order = 1,
      description = "Explain this topic only, for example auth or \"background jobs\".")
  private @Nullable String focus;

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    RunPresenter report = output.report(context);
    return new BuiltInRequest("explain")
        .named("focus", focus)
        .subject(folder.enter(context))
        .run(report);
  }
}
