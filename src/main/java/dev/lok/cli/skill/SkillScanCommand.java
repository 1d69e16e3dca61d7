package dev.lok.cli.skill;

import dev.lok.cli.library.SkillBatchCommand;
import dev.lok.cli.shared.Example;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.ScanOperation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "scan", description = "Scan skills for hidden text and dangerous commands.")
@Example("lok skill scan ./downloads/pdf.skill")
final class SkillScanCommand extends SkillBatchCommand {
  @Parameters(
      paramLabel = "SKILL",
      description =
          "Names of installed skills, folders or other sources. The default is every installed skill.")
  private List<String> words = new ArrayList<>();

  @Override
  public List<OperationResult> apply(SkillLibrary library) throws InterruptedException {
    return new ScanOperation(library).scan(words);
  }
}
