package dev.lok.cli.skill;

import dev.lok.cli.library.AcceptRiskFlag;
import dev.lok.cli.library.SkillBatchCommand;
import dev.lok.cli.shared.Example;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.UpdateOperation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "update", description = "Update skills from their sources, and keep your edits.")
@Example("lok skill update pdf --dry-run")
final class SkillUpdateCommand extends SkillBatchCommand {
  @Parameters(
      paramLabel = "NAME",
      description = "The skills to update. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--force",
      order = 1,
      description = "Replace your edits with the source's files, after backing them up.")
  private boolean force;

  @Mixin private final AcceptRiskFlag risk = new AcceptRiskFlag();

  @Option(
      names = "--dry-run",
      order = 3,
      description = "Show what would happen, and change nothing.")
  private boolean dryRun;

  @Override
  public boolean isDryRun() {
    return dryRun;
  }

  @Override
  public List<OperationResult> apply(SkillLibrary library) throws InterruptedException {
    return new UpdateOperation(library, force, risk.isAccepted(), dryRun).update(names);
  }
}
