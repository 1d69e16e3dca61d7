package dev.lok.cli.review;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.FolderArgument;
import dev.lok.cli.shared.ForgeFlag;
import dev.lok.cli.shared.OutputFlags;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// The commands that explain, and that answer in prose. Each runs the workflow of its name.
public abstract class AdviceCommand implements Subcommand {
  @Mixin final OutputFlags output = new OutputFlags();

  @Command(name = "explain", description = "Explain a project, or one side of it.")
  public static final class Explain extends AdviceCommand {
    @Mixin private final FolderArgument folder = new FolderArgument();

    @Option(
        names = {"-f", "--focus"},
        paramLabel = "TOPIC",
        order = 1,
        description = "Such as auth, or \"background jobs\".")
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

  @Command(name = "fix", description = "Read an issue, and propose a fix.")
  public static final class Fix extends AdviceCommand {
    @Parameters(paramLabel = "ISSUE", description = "123, owner/repo#123 or a URL.")
    private String issue = "";

    @Option(
        names = "--comment",
        order = 1,
        description = "Post the proposal there, or update lok's earlier one.")
    private boolean comment;

    @Mixin private final ForgeFlag forge = new ForgeFlag();

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      return forge
          .addTo(new BuiltInRequest("fix"))
          .named("comment", comment ? null : "false")
          .subject(issue)
          .run(output.report(context));
    }
  }

  @Command(name = "ci", description = "Explain a pull request's failed checks from their logs.")
  public static final class Ci extends AdviceCommand {
    @Parameters(paramLabel = "PR", description = "123, owner/repo#123 or a URL.")
    private String pr = "";

    @Mixin private final ForgeFlag forge = new ForgeFlag();

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      return forge.addTo(new BuiltInRequest("ci")).subject(pr).run(output.report(context));
    }
  }
}
