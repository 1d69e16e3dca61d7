package dev.lok.journal;

import java.nio.file.Path;
import java.util.List;

/// Finds the runs that one wave of a project has started on this machine.
public record WaveRuns(Journal journal, Path project, String wave) {
  /// Returns their ids, newest first.
  public List<String> ids() {
    return journal.query(
        "SELECT id FROM runs WHERE project = ? AND recipe ->> '$.settings.wave' = ? ORDER BY position DESC",
        row -> row.text("id"),
        project.toString(),
        wave);
  }
}
