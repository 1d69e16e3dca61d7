package dev.lok.journal;

import dev.lok.db.Database;
import dev.lok.files.TextChunks;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/// Stores the long texts of a work record in the table `chunks` instead of the record's own row.
final class LongTexts {
  /// The version of the schema that added the table.
  private static final int VERSION = 2;

  private LongTexts() {}

  /// Stores the record's long texts, and returns the record with those texts left empty.
  static WorkRecord store(Database database, String run, WorkRecord work) {
    return mapTexts(
        work,
        (field, text) -> {
          if (text.length() <= TextChunks.SIZE) {
            return text;
          }
          database.migrateTo(VERSION);
          for (String chunk : TextChunks.of(text)) {
            database.update(
                "INSERT INTO chunks (run, number, field, text) VALUES (?, ?, ?, ?)",
                run,
                work.number(),
                field,
                chunk);
          }
          return "";
        });
  }

  /// Returns a run's work records with `count` chunks of each long text, from chunk `first` on.
  static List<WorkRecord> load(
      Database database, String run, List<WorkRecord> stored, int first, int count) {
    if (database.version() < VERSION) {
      return stored;
    }
    Set<Long> split =
        Set.copyOf(
            database.query(
                "SELECT DISTINCT number FROM chunks WHERE run = ?",
                row -> row.number("number"),
                run));
    return stored.stream()
        .map(work -> split.contains(work.number()) ? load(database, run, work, first, count) : work)
        .toList();
  }

  /// Returns the number of chunks in the record's longest text.
  static int partsOf(Database database, String run, long work) {
    return database.version() < VERSION
        ? 1
        : database
            .query(
                "SELECT count(*) AS parts FROM chunks WHERE run = ? AND number = ? GROUP BY field",
                row -> (int) row.number("parts"),
                run,
                work)
            .stream()
            .reduce(1, Math::max);
  }

  private static WorkRecord load(
      Database database, String run, WorkRecord work, int first, int count) {
    return mapTexts(
        work,
        (field, text) ->
            !text.isEmpty()
                ? text
                : TextChunks.join(
                    database.query(
                        "SELECT text FROM chunks WHERE run = ? AND number = ? AND field = ? ORDER BY position LIMIT ? OFFSET ?",
                        row -> row.text("text"),
                        run,
                        work.number(),
                        field,
                        count,
                        first)));
  }

  private static WorkRecord mapTexts(WorkRecord work, BiFunction<Integer, String, String> change) {
    var field = new AtomicInteger();
    return work.with(
        change.apply(0, work.input()),
        work.result().mapText(text -> change.apply(field.incrementAndGet(), text)));
  }
}
