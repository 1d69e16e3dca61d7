package dev.lok.run;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.Checkpoint;
import dev.lok.files.LokDirectories;
import dev.lok.process.Environment;
import dev.lok.project.Project;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;

/// The edits that a killed run left unverified or only partly restored.
public record InterruptedEdits(String run, List<Checkpoint> checkpoints) {
  /// Finds such edits in the current project, and removes the temporary files beside them.
  public static List<InterruptedEdits> in(Environment environment) {
    LokDirectories directories = environment.directories();
    var found = new ArrayList<InterruptedEdits>();
    Checkpoint.abandoned(Project.rootOf(environment.directory()), directories).stream()
        .collect(groupingBy(Checkpoint::run, LinkedHashMap::new, toList()))
        .forEach(
            (run, checkpoints) -> {
              Checkpoint.tidy(checkpoints, directories);
              found.add(new InterruptedEdits(run, checkpoints));
            });
    return found;
  }

  /// Returns a warning that names the run and the files.
  public Diagnostic warning() {
    return Diagnostic.warning(
        "run "
            + run
            + (checkpoints.stream().anyMatch(Checkpoint::isRestoring)
                ? " has not finished taking back its edits to "
                : " was interrupted before it had verified its edits to ")
            + checkpoints.stream()
                .flatMap(checkpoint -> checkpoint.paths().stream())
                .distinct()
                .collect(joining(", ")));
  }

  /// Returns the warning for a user who cannot be asked, with the commands that resolve it.
  public Diagnostic warningWithHelp() {
    return warning()
        .help(
            "`lok runs undo "
                + run
                + "` restores the files, and `lok runs resume "
                + run
                + "` tries again");
  }

  /// Accepts the files as they are, so that lok stops warning about them.
  public void keep() {
    checkpoints.forEach(Checkpoint::keep);
  }
}
