package dev.lok.cli.shared;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.run.InterruptedEdits;
import java.util.List;

/// Warns of edits that a killed run left behind, and offers to restore the files.
public record AbandonedEdits(CommandContext context) {
  public void mention() {
    InterruptedEdits.in(context.environment()).forEach(this::mention);
  }

  private void mention(InterruptedEdits edits) {
    if (!context.mayAsk()) {
      context.console().report(edits.warningWithHelp());
    } else if (context.console().confirm(List.of(edits.warning()), "Restore those files?")) {
      var problems = new Diagnostics();
      problems.attempt(() -> context.runs().undoInterrupted(edits));
      problems.list().forEach(context.console()::report);
    } else {
      edits.keep();
    }
  }
}
