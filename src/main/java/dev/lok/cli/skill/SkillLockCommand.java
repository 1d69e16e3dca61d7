package dev.lok.cli.skill;

import dev.lok.cli.library.SkillBatchCommand;
import dev.lok.cli.shared.Example;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.LockOperation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "lock", description = "Accept your edits as what belongs.")
@Example("lok skill lock pdf")
final class SkillLockCommand extends SkillBatchCommand {
  @Parameters(
      paramLabel = "NAME",
      description = "Only these. A skill of your own is locked only if it is named.")
  private List<String> names = new ArrayList<>();

  @Override
  public List<OperationResult> apply(SkillLibrary library) throws InterruptedException {
    return new LockOperation(library).lock(names);
  }
}
