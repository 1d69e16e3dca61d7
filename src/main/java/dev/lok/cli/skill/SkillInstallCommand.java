package dev.lok.cli.skill;

import dev.lok.cli.library.AcceptRiskFlag;
import dev.lok.cli.library.LinkFlags;
import dev.lok.cli.library.SkillBatchCommand;
import dev.lok.cli.shared.Example;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.InstallOperation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "install", description = "Install exactly the versions that lok.lock records.")
@Example("lok skill install --offline")
final class SkillInstallCommand extends SkillBatchCommand {
  @Parameters(
      paramLabel = "NAME",
      description = "The skills to install. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--offline",
      order = 1,
      description = "Install from the cache only, and fetch nothing.")
  private boolean offline;

  @Mixin private final AcceptRiskFlag risk = new AcceptRiskFlag();

  @Mixin private final LinkFlags agents = new LinkFlags();

  @Override
  public boolean isOffline() {
    return offline;
  }

  @Override
  public List<OperationResult> apply(SkillLibrary library) throws InterruptedException {
    return new InstallOperation(library, agents.options(false), risk.isAccepted()).install(names);
  }
}
