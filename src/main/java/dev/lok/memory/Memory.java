package dev.lok.memory;

import dev.lok.db.Database;
import dev.lok.db.DatabaseException;
import dev.lok.db.Row;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.LokDirectories;
import dev.lok.json.Json;
import dev.lok.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/// The stored memories of one ecosystem, or of one project that belongs to none.
public record Memory(LokDirectories directories, String scope, String title, String project) {
  private static final String SELECT = "SELECT memories.* FROM memories";

  public static Memory of(Project project, LokDirectories directories) {
    Project.Membership member = project.ecosystem();
    String name = project.name();
    return member == null
        ? new Memory(directories, "project " + project.root(), name, name)
        : new Memory(
            directories,
            "ecosystem " + member.of().name(),
            member.of().name(),
            member.member().name());
  }

  /// Stores the entries in one transaction. An entry that already exists is updated.
  public void store(List<MemoryEntry> entries) {
    var _ =
        use(
            true,
            database -> {
              database.transaction(() -> entries.forEach(entry -> store(entry, database)));
              return entries;
            });
  }

  /// Returns all entries, in the order in which they were first stored.
  public List<MemoryEntry> all() {
    return use(
        false,
        database -> database.query(SELECT + " WHERE scope = ? ORDER BY id", Memory::read, scope));
  }

  /// Returns the entries that match every word by prefix or stem, best first.
  public List<MemoryEntry> search(List<String> words) {
    String query = Database.allWords(words);
    return query.isEmpty()
        ? List.of()
        : use(
            false,
            database ->
                database.query(
                    SELECT
                        + " JOIN search ON search.rowid = id WHERE search MATCH ? AND scope = ? ORDER BY rank",
                    Memory::read,
                    query,
                    scope));
  }

  public void forget(List<MemoryEntry> entries) {
    var _ =
        use(
            false,
            database -> {
              database.transaction(
                  () -> {
                    for (MemoryEntry entry : entries) {
                      database.update("DELETE FROM memories WHERE id = ?", entry.id());
                      database.update("DELETE FROM search WHERE rowid = ?", entry.id());
                    }
                    database.script("INSERT INTO search (search) VALUES ('optimize')");
                  });
              database.compact();
              return entries;
            });
  }

  /// Groups the entries as `{"facts": […], "relationships": […], "entities": […]}`.
  public static Json.Obj toJson(List<MemoryEntry> entries) {
    Json.Obj json = Json.object();
    for (MemoryEntry.Kind kind : MemoryEntry.Kind.values()) {
      json =
          json.with(
              kind.plural(),
              Json.array(
                  entries.stream().filter(entry -> entry.kind() == kind).toList(),
                  MemoryEntry::toJson));
    }
    return json;
  }

  private void store(MemoryEntry entry, Database database) {
    String kind = MessageText.keyword(entry.kind());
    List<MemoryEntry> known =
        database.query(
            SELECT + " WHERE scope = ? AND kind = ? AND identity = ?",
            Memory::read,
            scope,
            kind,
            entry.identity());
    MemoryEntry merged = entry.over(known.isEmpty() ? null : known.getFirst());
    long id =
        database
            .query(
                "INSERT INTO memories (scope, kind, identity, fields, history, updated) VALUES (?, ?, ?, ?, ?, ?)"
                    + " ON CONFLICT DO UPDATE SET fields = excluded.fields, history = excluded.history, updated = excluded.updated RETURNING id",
                row -> row.number("id"),
                scope,
                kind,
                entry.identity(),
                merged.fields(),
                new Json.Arr(merged.history()),
                merged.updated().toEpochMilli())
            .getFirst();
    database.update(
        "INSERT OR REPLACE INTO search (rowid, words) VALUES (?, ?)",
        id,
        String.join(
            " ",
            merged.text(),
            merged.field("project"),
            merged.field("source"),
            merged.field("category")));
  }

  private static MemoryEntry read(Row row) {
    return new MemoryEntry(
        row.number("id"),
        MemoryEntry.Kind.valueOf(row.text("kind").toUpperCase(Locale.ROOT)),
        new Json.Obj(row.json("fields").fields()),
        row.json("history").items(),
        Instant.ofEpochMilli(row.number("updated")));
  }

  private List<MemoryEntry> use(boolean creates, Function<Database, List<MemoryEntry>> work) {
    Path file = directories.data().resolve("memory.db");
    if (!creates && !Files.exists(file)) {
      return List.of();
    }
    try (Database database = Database.open(file, "memory/schema", directories)) {
      return work.apply(database);
    } catch (DatabaseException e) {
      throw Diagnostic.error("cannot use the memory in " + file + ": " + e.getMessage())
          .help(
              e.isDamaged()
                  ? "restore it from a backup, or move it aside to start afresh"
                  : "check the file and its disk, or upgrade lok")
          .failure();
    }
  }
}
