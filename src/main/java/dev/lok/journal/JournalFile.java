package dev.lok.journal;

import dev.lok.db.Database;
import dev.lok.db.DatabaseException;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import java.nio.file.Path;
import java.util.function.Consumer;

/// Where the journal is, and which of its runs a live process holds.
record JournalFile(LokDirectories directories) {
  Path path() {
    return directories.state().resolve("journal.db");
  }

  /// A damaged file is set aside with a warning, and a new one takes its place.
  Database open(Consumer<Diagnostic> warnings) {
    try {
      return connect();
    } catch (DatabaseException e) {
      if (!e.isDamaged()) {
        throw e;
      }
    }
    try (var _ = ProcessLock.acquire(directories.state().resolve("journal.repair"))) {
      try {
        return connect(); // Another lok may have seen to it.
      } catch (DatabaseException e) {
        warnings.accept(
            Diagnostic.warning("the journal " + explain(e) + ", so earlier runs cannot be resumed")
                .help("a new journal starts now"));
        return connect();
      }
    } catch (DiagnosticException e) {
      throw new DatabaseException(e.firstError().message());
    }
  }

  private Database connect() {
    return Database.open(path(), "journal/schema", directories);
  }

  /// What is the matter with the journal. If it is damaged, this also sets it aside.
  String explain(DatabaseException e) {
    try {
      return e.isDamaged()
          ? "is damaged and has been set aside as " + Database.setAside(path())
          : path() + " cannot be used (" + e.getMessage() + ")";
    } catch (DatabaseException stuck) {
      return explain(stuck);
    }
  }

  /// The file that a run's process keeps locked. However it dies, the system unlocks it.
  Path holdOf(String run) {
    return directories.state().resolve("running").resolve(run);
  }

  boolean isHeld(String run, long pid) {
    // A process that opens and closes a file of its own loses its lock on it.
    return pid == ProcessHandle.current().pid() || ProcessLock.isHeld(holdOf(run));
  }
}
