package dev.lok.cli.review;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.FolderArgument;
import dev.lok.cli.shared.ForgeFlag;
import dev.lok.cli.shared.OutputFlags;
import dev.lok.cli.shared.ReviewFlags;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.forge.Forge;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// The commands that review code. Each only gives its flags to the workflow of its name.
public abstract class ReviewCommand implements Subcommand {
  @Option(
      names = "--refute",
      order = 8,
      description = "Have another backend try to disprove each finding.")
  private boolean refute;

  @Mixin private final OutputFlags output = new OutputFlags();
  @Mixin private final ReviewFlags review = new ReviewFlags();

  /// Call it before lok moves to another folder, since paths in flags start where the user is.
  final RunPresenter report(CommandContext context) {
    return output.report(context).with(review.gate(context));
  }

  final BuiltInRequest workflow(String name) {
    return new BuiltInRequest(name).flag("refute", refute);
  }

  @Command(name = "diff", description = "Review the staged changes, or a range of commits.")
  public static final class Diff extends ReviewCommand {
    @Parameters(
        index = "0",
        paramLabel = "RANGE",
        arity = "0..1",
        description = "Such as main..HEAD or HEAD~3.")
    private @Nullable String first;

    @Parameters(
        index = "1..*",
        paramLabel = "PATH",
        arity = "0..*",
        description = "After --: review only these paths, as git diff does.")
    private List<String> others = new ArrayList<>();

    @Option(
        names = "--unstaged",
        order = 1,
        description = "Review all that is not committed, staged or not.")
    private boolean unstaged;

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      DiffWords words =
          DiffWords.of(Stream.concat(Stream.ofNullable(first), others.stream()).toList(), context);
      String range = words.range();
      if (unstaged && range != null) {
        throw Diagnostic.error("--unstaged and a range both say what to review")
            .help("keep one")
            .usageError();
      } else if (range != null && range.isBlank()) {
        throw Diagnostic.error("the range is empty")
            .help("leave it out to review the staged changes")
            .usageError();
      }
      return workflow("diff")
          .flag("unstaged", unstaged)
          .named("paths", words.paths().isEmpty() ? null : String.join("\n", words.paths()))
          .subject(range)
          .run(report(context));
    }
  }

  @Command(name = "pr", description = "Review a pull request.")
  public static final class PullRequest extends ReviewCommand {
    @Parameters(paramLabel = "PR", description = "123, owner/repo#123 or a URL.")
    private String pr = "";

    @Option(
        names = "--comment",
        order = 1,
        description = "Post the review there, or update lok's earlier one.")
    private boolean comment;

    @Mixin private final ForgeFlag forge = new ForgeFlag();

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      return forge.addTo(workflow(comment ? "review-pr" : "pr")).subject(pr).run(report(context));
    }
  }

  @Command(name = "hunt", description = "Look for bugs in a folder.")
  public static final class Hunt extends ReviewCommand {
    @Mixin private final FolderArgument folder = new FolderArgument();

    @Option(
        names = "--issues",
        order = 1,
        description = "File an issue for each grounded finding, after asking.")
    private boolean issues;

    @Mixin private final ForgeFlag forge = new ForgeFlag();

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      RunPresenter report = report(context);
      BuiltInRequest hunt =
          forge.addTo(workflow("hunt")).flag("issues", issues).subject(folder.enter(context));
      if (issues) {
        var _ = Forge.choose(forge.brand(), context.git()); // Before anything is paid for.
      }
      return hunt.run(report);
    }
  }

  @Command(name = "audit", description = "Look for security holes in a folder.")
  public static final class Audit extends ReviewCommand {
    @Mixin private final FolderArgument folder = new FolderArgument();

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      RunPresenter report = report(context);
      return workflow("audit").subject(folder.enter(context)).run(report);
    }
  }
}
