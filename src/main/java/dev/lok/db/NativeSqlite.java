package dev.lok.db;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Places;
import dev.lok.files.SafeWrites;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/// Loads SQLite's own code from a copy in the cache.
///
/// Left alone, the driver unpacks it on every start, into a temporary folder that may forbid
/// running it, and counts on a clean exit to delete it.
final class NativeSqlite {
  private NativeSqlite() {}

  static synchronized void load(Places places) {
    if (System.getProperty("org.sqlite.lib.path") != null) {
      return;
    }
    String name = "sqlite-" + SQLiteJDBCLoader.getVersion() + "-" + System.getProperty("os.arch");
    try {
      load(places.cache().resolve("native").resolve(name));
    } catch (DiagnosticException notWritable) {
      Path spare = places.temporary().resolve("lok-" + SafeWrites.randomName());
      try {
        load(spare);
      } catch (DiagnosticException e) {
        throw new DatabaseException(e.firstError().message());
      } finally {
        var _ = spare.toFile().delete();
      }
    }
  }

  private static void load(Path file) {
    if (!Files.exists(file)) {
      String resource =
          LibraryLoaderUtil.getNativeLibResourcePath() + "/" + LibraryLoaderUtil.getNativeLibName();
      try (InputStream in = SQLiteJDBCLoader.class.getResourceAsStream(resource)) {
        if (in == null) {
          throw new IOException("there is none for this machine");
        }
        SafeWrites.replace(file, in.readAllBytes());
      } catch (IOException e) {
        throw new DatabaseException("cannot unpack SQLite: " + e.getMessage());
      }
    }
    System.setProperty("org.sqlite.lib.path", String.valueOf(file.getParent()));
    System.setProperty("org.sqlite.lib.name", String.valueOf(file.getFileName()));
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception | LinkageError e) {
      throw new DatabaseException("cannot load SQLite: " + e.getMessage());
    }
  }
}
