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

/// An SQLite file in WAL mode that only its user can read, and that many processes share.
///
/// One thread at a time may use it. Values reach it only as parameters.
public final class Database implements AutoCloseable {
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  private Database(Connection connection) {
    this.connection = connection;
  }

  /// Does the slow part of a first opening.
  public static void warmUp(LokDirectories directories) {
    try {
      inMemory(directories).close();
    } catch (DatabaseException e) {
      // Whoever opens a database meets the same problem, and reports it.
    }
  }

  /// Opens or creates the file, and brings its schema up to date.
  ///
  /// @param schema an embedded folder, whose file `N.sql` takes the schema to version N
  public static Database open(Path file, String schema, LokDirectories directories) {
    try {
      create(file);
      NativeSqlite.load(directories);
      var database = new Database(new JDBC4Connection("", file.toString(), settings()));
      try {
        database.script(
            "PRAGMA busy_timeout = 30000; PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON; PRAGMA wal_autocheckpoint = 16000");
        // Transactions are begun by hand, and the driver would test for one after every statement.
        database.connection.setAutoCommit(false);
        database.script("COMMIT");
        database.migrate(file, schema);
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

  /// One that lasts until it is closed.
  public static Database inMemory(LokDirectories directories) {
    NativeSqlite.load(directories);
    try {
      return new Database(new JDBC4Connection("", ":memory:", settings()));
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /// A full-text query for all of the words, or words that start so. Empty if none has a letter.
  public static String allWords(List<String> words) {
    // In quotes, nothing is an operator of the search language.
    return words.stream()
        .flatMap(word -> Stream.of(word.split("\\s+")))
        .filter(word -> word.codePoints().anyMatch(Character::isLetterOrDigit))
        .map(word -> "\"" + word.replace("\"", "\"\"") + "\"*")
        .collect(joining(" "));
  }

  /// Renames a damaged file and its log, and says to what.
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

  /// Runs statements that take no values.
  public void script(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /// All of the work, or none. It waits its turn among other writers first.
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

  /// Gives the space of deleted rows back, so that their text is in no file any more.
  public void compact() {
    script("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      // All that was committed is in the log, where the next connection finds it.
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

  private void migrate(Path file, String schema) {
    long known = version();
    if (known > 0 && !Resources.exists(schema + "/" + known + ".sql")) {
      throw new DatabaseException("it was written by a newer lok");
    }
    if (Resources.exists(schema + "/" + (known + 1) + ".sql")) {
      // SQLite does not wait its turn to change the journal mode.
      try (var _ = ProcessLock.acquire(Path.of(file + ".lock"))) {
        // Most commits are tiny, and each writes whole pages to the log.
        script("PRAGMA page_size = 1024; PRAGMA journal_mode = WAL");
        transaction(
            () -> {
              for (long next = version() + 1;
                  Resources.exists(schema + "/" + next + ".sql");
                  next++) {
                script(
                    Resources.text(schema + "/" + next + ".sql") + "PRAGMA user_version = " + next);
              }
            });
      }
    }
  }

  private static Properties settings() {
    var settings = new Properties();
    // Otherwise the driver follows each insert with a query for its key.
    settings.setProperty("jdbc.get_generated_keys", "false");
    return settings;
  }

  private long version() {
    return query("PRAGMA user_version", row -> row.number("user_version")).getFirst();
  }

  /// SQLite gives its log files the mode of the main one.
  private static void create(Path file) throws IOException {
    if (!Files.exists(file)) {
      Files.createDirectories(requireNonNull(file.getParent()));
      try {
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      } catch (FileAlreadyExistsException e) {
        // Another lok was quicker.
      }
    }
  }
}
