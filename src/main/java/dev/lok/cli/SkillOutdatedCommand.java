package dev.lok.cli;

import dev.lok.skill.Library;
import dev.lok.skill.Receipt;
import dev.lok.skill.Updating;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "outdated", description = "Show which skills have changed at their source.")
final class SkillOutdatedCommand extends LibraryCommand {
  @Parameters(paramLabel = "NAME", description = "Only these.")
  private List<String> names = new ArrayList<>();

  @Override
  List<Receipt> apply(Library library) throws InterruptedException {
    return Updating.outdated(library, names);
  }
}
