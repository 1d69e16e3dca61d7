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

@Command(
    name = "lock",
    description = "Record your edits in lok.lock, so that `lok skill verify` accepts them.")
@Example("lok skill lock pdf")
final class SkillLockCommand extends SkillBatchCommand {
  @Parameters(
      paramLabel = "NAME",
      description =
          "The skills to lock. The default is every edited skill in lok.lock. A skill that you created must be named.")
  private List<String> names = new ArrayList<>();

  @Override
  public List<OperationResult> apply(SkillLibrary library) throws InterruptedException {
    return new LockOperation(library).lock(names);
  }
}
