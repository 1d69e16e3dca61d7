package dev.lok.journal;

import dev.lok.backend.call.Usage;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/// Finds the runs that the waves of a project have started on this machine.
public record WaveRuns(Journal journal, Path project) {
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

  /// Returns the ids of each wave's runs, newest first. This reads every run of the project.
  public Map<String, List<String>> idsByWave() {
    return journal
        .query(
            "SELECT id, coalesce(recipe ->> '$.settings.wave', '') AS wave FROM runs WHERE project = ? ORDER BY position DESC",
            row -> Map.entry(row.text("wave"), row.text("id")),
            project.toString())
        .stream()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
  }
}
