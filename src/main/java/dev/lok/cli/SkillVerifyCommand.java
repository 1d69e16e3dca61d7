package dev.lok.cli;

import dev.lok.skill.Library;
import dev.lok.skill.Receipt;
import dev.lok.skill.Verifying;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "verify", description = "Check files and links against lok.lock.")
final class SkillVerifyCommand extends LibraryCommand {
  @Parameters(paramLabel = "NAME", description = "Only these.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--offline",
      order = 1,
      description = "Do not fetch the locked files to name those that differ.")
  private boolean offline;

  @Override
  boolean isOffline() {
    return offline;
  }

  @Override
  List<Receipt> apply(Library library) throws InterruptedException {
    return new Verifying(library).verify(names);
  }
}
