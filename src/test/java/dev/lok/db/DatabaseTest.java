package dev.lok.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.files.Folders;
import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
  private Environment environment;
  private Path file;

  @BeforeEach
  void aHome(@TempDir Path home) {
    environment = new Environment(home, Map.of("HOME", home.toString()), Clock.systemUTC());
    file = home.resolve("data/test.db");
  }

  private Database open() {
    return Database.open(file, "memory/schema", environment.directories());
  }

  private Database withNotes() {
    Database database = open();
    database.script("CREATE TABLE notes (body TEXT UNIQUE)");
    return database;
  }

  private static void add(Database database, String body) {
    database.update("INSERT INTO notes VALUES (?)", body);
  }

  private static List<String> notes(Database database) {
    return database.query("SELECT body FROM notes ORDER BY body", row -> row.text("body"));
  }

  @Test
  void onlyItsUserCanReadTheFile() throws IOException {
    open().close();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void aFailedTransactionLeavesNothingAndItsStatementStillWorks() {
    try (Database database = withNotes()) {
      add(database, "a");
      assertThatThrownBy(
              () ->
                  database.transaction(
                      () -> {
                        add(database, "b");
                        add(database, "a");
                      }))
          .isInstanceOf(DatabaseException.class);
      database.transaction(() -> add(database, "c"));
      assertThat(notes(database)).containsExactly("a", "c");
    }
  }

  @Test
  void aBadQueryOrScriptIsADatabaseException() {
    try (Database database = open()) {
      assertThatThrownBy(() -> notes(database)).isInstanceOf(DatabaseException.class);
      assertThatThrownBy(() -> database.script("DROP TABLE notes"))
          .isInstanceOf(DatabaseException.class);
    }
  }

  @Test
  void compactingTakesDeletedTextOutOfEveryFile() throws IOException {
    try (Database database = withNotes()) {
      add(database, "forget-me");
      database.update("DELETE FROM notes");
      database.compact();
      for (Path each : Folders.list(file.getParent())) {
        assertThat(Files.readString(each, StandardCharsets.ISO_8859_1)).doesNotContain("forget-me");
      }
    }
  }

  @Test
  void aFileOfANewerSchemaIsRefused() {
    try (Database database = open()) {
      database.script("PRAGMA user_version = 999");
    }
    assertThatThrownBy(this::open)
        .isInstanceOf(DatabaseException.class)
        .hasMessageContaining("newer lok");
  }

  @Test
  void aDamagedFileIsSetAsideWithItsLogAndANewOneCanBeMade() throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, "not a database ".repeat(100));
    assertThatThrownBy(this::open).isInstanceOf(DatabaseException.class);
    Files.writeString(Path.of(file + "-wal"), "log");
    Path aside = Database.setAside(file);
    assertThat(aside).content().startsWith("not a database");
    assertThat(Path.of(aside + "-wal")).hasContent("log");
    try (Database database = withNotes()) {
      assertThat(notes(database)).isEmpty();
    }
  }

  @Test
  void aFileInPlaceOfTheFolderIsADatabaseException() throws IOException {
    Files.createFile(file.getParent());
    assertThatThrownBy(this::open).isInstanceOf(DatabaseException.class);
  }
}
