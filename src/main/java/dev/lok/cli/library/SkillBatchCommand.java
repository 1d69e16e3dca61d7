package dev.lok.cli.library;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import java.util.List;
import picocli.CommandLine.Mixin;

/// The base of the commands that run one operation on a [SkillLibrary] and print a result for each
/// skill.
public abstract class SkillBatchCommand implements Subcommand {
  @Mixin final ScopeFlag scope = new ScopeFlag();

  public abstract List<OperationResult> apply(SkillLibrary library) throws InterruptedException;

  public boolean isOffline() {
    return false;
  }

  public boolean isDryRun() {
    return false;
  }

  @Override
  public final ExitCode run(CommandContext context) throws InterruptedException {
    try (SkillLibrary library = scope.open(context, isOffline())) {
      return new SkillResultPrinter(context, "There is no skill that this applies to.", isDryRun())
          .show(apply(library));
    }
  }
}
