package dev.lok.cli.shared;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.edit.Checkpoint;
import dev.lok.edit.Undo;
import dev.lok.files.LokDirectories;
import dev.lok.journal.Journal;
import java.util.LinkedHashMap;
import java.util.List;

/// Tells of edits that were left unverified or half taken back, and offers to restore the files.
public record AbandonedEdits(CommandContext context) {
  public void mention() {
    Checkpoint.abandoned(context.projectRoot(), context.environment().directories()).stream()
        .collect(groupingBy(Checkpoint::run, LinkedHashMap::new, toList()))
        .forEach(this::mention);
  }

  private void mention(String run, List<Checkpoint> left) {
    LokDirectories directories = context.environment().directories();
    Checkpoint.tidy(left, directories);
    Diagnostic notice =
        Diagnostic.warning(
            "run "
                + run
                + (left.stream().anyMatch(Checkpoint::isRestoring)
                    ? " has not finished taking back its edits to "
                    : " was interrupted before it had verified its edits to ")
                + left.stream()
                    .flatMap(checkpoint -> checkpoint.paths().stream())
                    .distinct()
                    .collect(joining(", ")));
    if (!context.mayAsk()) {
      context
          .console()
          .report(
              notice.help(
                  "`lok runs undo "
                      + run
                      + "` restores the files, and `lok runs resume "
                      + run
                      + "` tries again"));
    } else if (context.console().confirm(List.of(notice), "Restore those files?")) {
      var problems = new Diagnostics();
      problems.attempt(
          () -> {
            Journal.endSurvivors(run, directories, context.console()::report);
            return Undo.of(left, directories);
          });
      problems.list().forEach(context.console()::report);
    } else {
      left.forEach(Checkpoint::keep);
    }
  }
}
