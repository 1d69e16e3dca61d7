package dev.lok.cli.skill;

import dev.lok.cli.eval.SkillEvalCommand;
import dev.lok.cli.hub.SkillPublishCommand;
import dev.lok.cli.hub.SkillSearchCommand;
import dev.lok.cli.hub.SkillSyncCommand;
import dev.lok.cli.hub.SkillUnpublishCommand;
import dev.lok.cli.shared.Example;
import dev.lok.cli.skill.backup.SkillBackupsCommand;
import dev.lok.cli.skill.backup.SkillRestoreCommand;
import picocli.CommandLine.Command;

@Command(
    name = "skill",
    description = "Find, install and share skills (SKILL.md) for all your agents.",
    footer = "%nStart with `lok skill add anthropics/skills --list`.",
    subcommands = {
      SkillAddCommand.class,
      SkillInstallCommand.class,
      SkillListCommand.class,
      SkillShowCommand.class,
      SkillVerifyCommand.class,
      SkillOutdatedCommand.class,
      SkillUpdateCommand.class,
      SkillDiffCommand.class,
      SkillRemoveCommand.class,
      SkillBackupsCommand.class,
      SkillRestoreCommand.class,
      SkillLinkCommand.class,
      SkillLockCommand.class,
      SkillScanCommand.class,
      SkillValidateCommand.class,
      SkillEvalCommand.class,
      SkillNewCommand.class,
      SkillEditCommand.class,
      SkillSearchCommand.class,
      SkillPublishCommand.class,
      SkillUnpublishCommand.class,
      SkillSyncCommand.class,
      SkillPackCommand.class,
      SkillAdoptCommand.class,
      SkillDiscoverCommand.class,
      SkillCheckCommand.class
    })
@Example("lok skill add anthropics/skills --list")
public final class SkillCommand {}
