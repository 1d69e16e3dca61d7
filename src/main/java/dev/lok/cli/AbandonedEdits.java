package dev.lok.cli;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.edit.Checkpoint;
import dev.lok.edit.Undo;
import dev.lok.files.Places;
import java.util.List;

/// Tells of edits that a killed lok left unverified, and offers to take them back.
record AbandonedEdits(Invocation invocation) {
  void mention() {
    Places places = invocation.environment().places();
    for (Checkpoint left : Checkpoint.abandoned(invocation.projectRoot(), places)) {
      Diagnostic notice =
          Diagnostic.warning(
              "run "
                  + left.run()
                  + " was interrupted before it had verified its edits to "
                  + String.join(", ", left.paths()));
      if (!invocation.mayAsk()) {
        invocation
            .console()
            .report(
                notice.help(
                    "`lok runs undo "
                        + left.run()
                        + "` restores the files, and `lok runs resume "
                        + left.run()
                        + "` tries again"));
      } else if (invocation.console().confirm(List.of(notice), "Restore those files?")) {
        var problems = new Diagnostics();
        problems.attempt(() -> Undo.of(List.of(left), places));
        problems.list().forEach(invocation.console()::report);
      } else {
        left.keep();
      }
    }
  }
}
