package dev.lok.cli.review;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.git.GitCheckout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "diff", description = "Review the staged changes, or a range of commits.")
@Example("lok diff main...HEAD --fail-on important")
public final class DiffCommand extends AbstractReviewCommand {
  @Parameters(
      index = "0",
      paramLabel = "RANGE",
      arity = "0..1",
      description = "The commits to review, for example main..HEAD or HEAD~3.")
  private @Nullable String first;

  @Parameters(
      index = "1..*",
      paramLabel = "PATH",
      arity = "0..*",
      description = "Review only these paths. Write them after --, as with git diff.")
  private List<String> others = new ArrayList<>();

  @Option(
      names = "--unstaged",
      order = 1,
      description = "Review all uncommitted changes, both staged and unstaged.")
  private boolean unstaged;

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    DiffWords words =
        DiffWords.of(Stream.concat(Stream.ofNullable(first), others.stream()).toList(), context);
    String range = words.range();
    if (unstaged && range != null) {
      throw Diagnostic.error("--unstaged and a range cannot be used together")
          .help("keep one of them")
          .usageError();
    } else if (range != null && range.isBlank()) {
      throw Diagnostic.error("the range is empty")
          .help("leave it out to review the staged changes")
          .usageError();
    }
    RunPresenter report = report(context);
    if (!unstaged && range == null && isNothingStaged(context)) {
      context
          .console()
          .status(
              Line.of(
                  "Nothing is staged. `lok review` takes what is uncommitted, or else your branch."));
    }
    return workflow("diff")
        .flag("unstaged", unstaged)
        .named("paths", words.paths().isEmpty() ? null : String.join("\n", words.paths()))
        .subject(range)
        .run(report);
  }

  private static boolean isNothingStaged(CommandContext context) throws InterruptedException {
    Optional<GitCheckout> tree =
        GitCheckout.around(context.environment().directory(), context.git());
    return tree.isPresent() && tree.get().run("diff", "--cached", "--quiet").succeeded();
  }
}
