package dev.lok.db;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.CacheFiles;
import dev.lok.files.LokDirectories;
import dev.lok.files.SafeWrites;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.sqlite.SQLiteJDBCLoader;

/// Loads SQLite's native library from a copy in lok's cache.
///
/// By default the driver unpacks the library on every start, into a temporary folder that may be
/// mounted `noexec`, and deletes it only after a clean exit.
final class NativeSqlite {
  private NativeSqlite() {}

  static synchronized void load(LokDirectories directories) {
    if (System.getProperty("org.sqlite.lib.path") != null) {
      return;
    }
    String name = "sqlite-" + SQLiteJDBCLoader.getVersion() + "-" + System.getProperty("os.arch");
    try {
      load(
          unpacked(
              directories.cache().resolve("native").resolve(name),
              new CacheFiles(directories.cache())));
    } catch (DiagnosticException notWritable) {
      Path spare = directories.temporary().resolve("lok-" + SafeWrites.randomName());
      try {
        SafeWrites.replace(spare, library());
        load(spare);
      } catch (DiagnosticException e) {
        throw new DatabaseException(e.firstError().message());
      } finally {
        var _ = spare.toFile().delete();
      }
    }
  }

  /// Unpacks the library unless the cached copy matches its checksum. A damaged library would crash
  /// the JVM.
  private static Path unpacked(Path file, CacheFiles cache) {
    Path checksum = Path.of(file + ".crc32");
    if (!isIntact(file, checksum)) {
      byte[] library = library();
      cache.write(file, library);
      cache.write(checksum, checksumOf(library));
    }
    return file;
  }

  private static boolean isIntact(Path file, Path checksum) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (var in = new FileInputStream(file.toFile())) {
      return CacheFiles.holds(checksum, checksumOf(in.readAllBytes()));
    } catch (IOException e) {
      return false;
    }
  }

  private static byte[] checksumOf(byte[] bytes) {
    var crc = new CRC32();
    crc.update(bytes);
    return Long.toHexString(crc.getValue()).getBytes(US_ASCII);
  }

  private static byte[] library() {
    String name = System.mapLibraryName("sqlitejdbc");
    try (InputStream in =
        SQLiteJDBCLoader.class
            .getModule()
            .getResourceAsStream("org/sqlite/native/" + platform() + "/" + name)) {
      if (in == null) {
        throw new IOException("there is none for this machine");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new DatabaseException("cannot unpack SQLite: " + e.getMessage());
    }
  }

  /// Returns the library's folder in the jar. The driver would start `uname` to find it.
  private static String platform() throws IOException {
    String system = System.getProperty("os.name").startsWith("Mac") ? "Mac" : "Linux";
    Path loaded = Path.of("/proc/self/maps");
    boolean isMusl =
        Files.exists(loaded) && Files.readString(loaded, ISO_8859_1).contains("/ld-musl-");
    return system
        + (isMusl ? "-Musl/" : "/")
        + System.getProperty("os.arch").replace("amd64", "x86_64");
  }

  private static void load(Path file) {
    System.setProperty("org.sqlite.lib.path", String.valueOf(file.getParent()));
    System.setProperty("org.sqlite.lib.name", String.valueOf(file.getFileName()));
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception | LinkageError e) {
      throw new DatabaseException("cannot load SQLite: " + e.getMessage());
    }
  }
}
