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

@Command(name = "verify", description = "Check files and links against lok.lock.")
@Example("lok skill verify --json")
final class SkillVerifyCommand extends SkillBatchCommand {
  @Parameters(paramLabel = "NAME", description = "Only these.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--offline",
      order = 1,
      description = "Do not fetch the locked files to name those that differ.")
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
