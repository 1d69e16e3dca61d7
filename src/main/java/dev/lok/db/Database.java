package dev.lok.db;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.FileErrors;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.files.Resources;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlite.jdbc4.JDBC4Connection;

/// An SQLite file in WAL mode. Only its owner can read it, and many processes can share it.
///
/// Only one thread may use an instance at a time. Values are always passed as SQL parameters.
public final class Database implements AutoCloseable {
  private final Connection connection;
  private final String schema;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  private Database(Connection connection, String schema) {
    this.connection = connection;
    this.schema = schema;
  }

  /// Loads SQLite and its driver ahead of time, which is the slow part of opening a database.
  public static void warmUp(LokDirectories directories) {
    try {
      inMemory(directories).close();
    } catch (DatabaseException e) {
      // The code that opens a database will hit the same error and report it.
    }
  }

  /// Opens the file, or creates it at version 1 of its schema. [#migrateTo] takes it further.
  ///
  /// @param schema a resource folder, in which `N.sql` migrates the schema to version N
  public static Database open(Path file, String schema, LokDirectories directories) {
    try {
      create(file);
      NativeSqlite.load(directories);
      var database = new Database(new JDBC4Connection("", file.toString(), settings()), schema);
      try {
        database.script(
            "PRAGMA busy_timeout = 30000; PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON; PRAGMA wal_autocheckpoint = 16000");
        // lok begins transactions itself. In auto-commit mode the driver would test for one after
        // every statement.
        database.connection.setAutoCommit(false);
        database.script("COMMIT");
        database.initialize(file);
        return database;
      } catch (DatabaseException | DiagnosticException | SQLException e) {
        database.close();
        throw e;
      }
    } catch (SQLException e) {
      throw new DatabaseException(e);
    } catch (IOException e) {
      throw new DatabaseException(FileErrors.reason(e));
    } catch (DiagnosticException e) {
      throw new DatabaseException(e.firstError().message());
    }
  }

  /// Opens an in-memory database, which lasts until it is closed.
  public static Database inMemory(LokDirectories directories) {
    NativeSqlite.load(directories);
    try {
      return new Database(new JDBC4Connection("", ":memory:", settings()), "");
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /// Builds a full-text query that matches every word as a prefix. The query is empty if no word
  /// has a letter or digit.
  public static String allWords(List<String> words) {
    // Quoting keeps a word from being read as an operator of the search language.
    return words.stream()
        .flatMap(word -> Stream.of(word.split("\\s+")))
        .filter(word -> word.codePoints().anyMatch(Character::isLetterOrDigit))
        .map(word -> "\"" + word.replace("\"", "\"\"") + "\"*")
        .collect(joining(" "));
  }

  /// Renames a damaged file and its log files, and returns the new path.
  public static Path setAside(Path file) {
    Path aside =
        file.resolveSibling(
            file.getFileName() + ".damaged-" + SafeWrites.randomName().substring(0, 6));
    try {
      for (String suffix : List.of("-wal", "-shm", "")) {
        if (Files.exists(Path.of(file + suffix))) {
          Files.move(Path.of(file + suffix), Path.of(aside + suffix));
        }
      }
      return aside;
    } catch (IOException e) {
      throw new DatabaseException(
          "it is damaged, and cannot be set aside: " + FileErrors.reason(e));
    }
  }

  public void update(String sql, @Nullable Object... values) {
    try {
      bind(sql, values).executeUpdate();
    } catch (SQLException e) {
      statements.remove(sql);
      throw new DatabaseException(e);
    }
  }

  public <T> List<T> query(String sql, Function<Row, T> read, @Nullable Object... values) {
    try (ResultSet results = bind(sql, values).executeQuery()) {
      var rows = new ArrayList<T>();
      while (results.next()) {
        rows.add(read.apply(new Row(results)));
      }
      return rows;
    } catch (SQLException e) {
      statements.remove(sql);
      throw new DatabaseException(e);
    }
  }

  /// Runs statements that have no parameters.
  public void script(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /// Runs the work in one transaction, after waiting for other writers.
  public void transaction(Runnable work) {
    update("BEGIN IMMEDIATE");
    try {
      work.run();
      update("COMMIT");
    } catch (RuntimeException e) {
      try {
        script("ROLLBACK");
      } catch (DatabaseException already) {
        e.addSuppressed(already);
      }
      throw e;
    }
  }

  public long version() {
    return query("PRAGMA user_version", row -> row.number("user_version")).getFirst();
  }

  /// Migrates the schema, unless it is at this version or a later one. Call it in a transaction.
  ///
  /// An older lok refuses the file from then on. So a caller migrates only when it is about to
  /// store something that an older lok would misread.
  public void migrateTo(int wanted) {
    for (long next = version() + 1; next <= wanted; next++) {
      script(Resources.text(schema + "/" + next + ".sql") + "PRAGMA user_version = " + next);
    }
  }

  /// Frees the space of deleted rows, so that their text no longer remains in any file.
  public void compact() {
    script("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      // Committed data is already in the log, where the next connection finds it.
    }
  }

  private PreparedStatement bind(String sql, @Nullable Object... values) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < values.length; i++) {
      statement.setObject(
          i + 1, values[i] instanceof Json json ? JsonText.compact(json) : values[i]);
    }
    return statement;
  }

  private void initialize(Path file) {
    long known = version();
    if (known > 0 && !Resources.exists(schema + "/" + known + ".sql")) {
      throw new DatabaseException("it was written by a newer lok");
    }
    if (known == 0) {
      // SQLite does not wait for other processes when it changes the journal mode, so take a lock.
      try (var _ = ProcessLock.acquire(Path.of(file + ".lock"))) {
        // Pages are small because most commits are tiny and each one writes whole pages to the log.
        script("PRAGMA page_size = 1024; PRAGMA journal_mode = WAL");
        transaction(() -> migrateTo(1));
      }
    }
  }

  private static Properties settings() {
    var settings = new Properties();
    // Otherwise the driver follows each insert with a query for its key.
    settings.setProperty("jdbc.get_generated_keys", "false");
    return settings;
  }

  /// Creates the file with private permissions, which SQLite copies to its log files.
  private static void create(Path file) throws IOException {
    if (!Files.exists(file)) {
      Files.createDirectories(requireNonNull(file.getParent()));
      try {
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      } catch (FileAlreadyExistsException e) {
        // Another lok process created the file first.
      }
    }
  }
}
