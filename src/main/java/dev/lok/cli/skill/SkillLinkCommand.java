package dev.lok.cli.skill;

import dev.lok.cli.library.LinkFlags;
import dev.lok.cli.library.SkillBatchCommand;
import dev.lok.cli.shared.Example;
import dev.lok.skill.InstructionsFile;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.LinkOperation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "link",
    description = "Repair the links to skills, and link them into newly installed agents.")
@Example("lok skill link --instructions AGENTS.md")
final class SkillLinkCommand extends SkillBatchCommand {
  @Parameters(paramLabel = "NAME", description = "The skills to link. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--force",
      order = 1,
      description = "Replace existing files of the same name, after backing them up.")
  private boolean force;

  @Option(
      names = "--instructions",
      paramLabel = "FILE",
      order = 2,
      description = "Keep a list of the skills in this file, such as AGENTS.md.")
  private List<String> instructions = new ArrayList<>();

  @Mixin private final LinkFlags agents = new LinkFlags();

  @Override
  public List<OperationResult> apply(SkillLibrary library) {
    instructions.forEach(
        file -> new InstructionsFile(library).write(library.environment().resolve(file)));
    return new LinkOperation(library).link(names, agents.options(force));
  }
}
