package dev.lok.db;

import java.sql.SQLException;

/// Thrown when a database cannot be opened, read or written.
public final class DatabaseException extends RuntimeException {
  private static final int CORRUPT = 11;
  private static final int NOT_A_DATABASE = 26;

  private final boolean damaged;

  public DatabaseException(String reason) {
    super(reason);
    damaged = false;
  }

  DatabaseException(SQLException e) {
    super(
        String.valueOf(e.getMessage()).replaceFirst("(?s)^\\[SQLITE_\\w+] .*?\\((.*)\\)$", "$1"),
        e);
    int code = e.getErrorCode() & 0xFF;
    damaged = code == CORRUPT || code == NOT_A_DATABASE;
  }

  public boolean isDamaged() {
    return damaged;
  }
}
