package dev.lok.cli;

import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.Library;
import dev.lok.skill.Receipt;
import java.util.List;
import picocli.CommandLine.Mixin;

/// A command that works on a library, and has a receipt for each skill.
abstract class LibraryCommand implements Subcommand {
  @Mixin final ScopeFlag scope = new ScopeFlag();

  abstract List<Receipt> apply(Library library) throws InterruptedException;

  boolean isOffline() {
    return false;
  }

  boolean isDryRun() {
    return false;
  }

  @Override
  public final ExitCode run(Invocation invocation) throws InterruptedException {
    try (Library library = scope.open(invocation, isOffline())) {
      return new ReceiptReport(invocation, "There is no skill that this applies to.", isDryRun())
          .show(apply(library));
    }
  }
}
