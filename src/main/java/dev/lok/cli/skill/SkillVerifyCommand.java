package dev.lok.cli.skill;

import dev.lok.cli.library.SkillBatchCommand;
import dev.lok.cli.shared.Example;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.VerifyOperation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "verify", description = "Check that the installed files and links match lok.lock.")
@Example("lok skill verify --json")
final class SkillVerifyCommand extends SkillBatchCommand {
  @Parameters(
      paramLabel = "NAME",
      description = "The skills to verify. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--offline",
      order = 1,
      description = "Fetch nothing, even if lok then cannot say which files differ.")
  private boolean offline;

  @Override
  public boolean isOffline() {
    return offline;
  }

  @Override
  public List<OperationResult> apply(SkillLibrary library) throws InterruptedException {
    return new VerifyOperation(library).verify(names);
  }
}
