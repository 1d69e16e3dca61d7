package dev.lok.cli;

import dev.lok.skill.Library;
import dev.lok.skill.Receipt;
import dev.lok.skill.Upkeep;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "remove", description = "Remove skills, their links and their lock entries.")
final class SkillRemoveCommand extends LibraryCommand {
  @Parameters(
      paramLabel = "NAME",
      arity = "1..*",
      description = "Locked skills. Your edits are backed up.")
  private List<String> names = new ArrayList<>();

  @Override
  List<Receipt> apply(Library library) {
    return new Upkeep(library).remove(Pin.Kind.SKILL, names);
  }
}
