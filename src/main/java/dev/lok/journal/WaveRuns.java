package dev.lok.journal;

import dev.lok.backend.call.Usage;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/// Finds the runs that one wave of a project has started on this machine.
public record WaveRuns(Journal journal, Path project, String wave) {
  /// A run, without its recipe and its output.
  public record Item(String status, Instant started, Usage usage) {}

  /// Returns the run with this whole id, unless it has been pruned.
  public Optional<Item> find(String id) {
    return journal
        .query(
            "SELECT id, status, pid, started, used.* FROM runs, (SELECT "
                + RowMapper.USAGE
                + " FROM work WHERE run = ?1) AS used WHERE id = ?1",
            row ->
                new Item(
                    journal.statusOf(row),
                    Instant.ofEpochMilli(row.number("started")),
                    RowMapper.usage(row)),
            id)
        .stream()
        .findFirst();
  }

  /// Returns their ids, newest first.
  public List<String> ids() {
    return journal.query(
        "SELECT id FROM runs WHERE project = ? AND recipe ->> '$.settings.wave' = ? ORDER BY position DESC",
        row -> row.text("id"),
        project.toString(),
        wave);
  }
}
