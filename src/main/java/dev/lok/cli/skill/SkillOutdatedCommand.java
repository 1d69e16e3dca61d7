package dev.lok.cli.skill;

import dev.lok.cli.library.SkillBatchCommand;
import dev.lok.cli.shared.Example;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.UpdateOperation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "outdated", description = "Show which skills have changed at their source.")
@Example("lok skill outdated")
final class SkillOutdatedCommand extends SkillBatchCommand {
  @Parameters(paramLabel = "NAME", description = "The skills to check. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Override
  public List<OperationResult> apply(SkillLibrary library) throws InterruptedException {
    return UpdateOperation.outdated(library, names);
  }
}
