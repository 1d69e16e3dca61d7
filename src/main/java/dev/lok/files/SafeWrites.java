package dev.lok.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/// Writes files atomically, so that a reader sees either the old content or the new.
public final class SafeWrites {
  private SafeWrites() {}

  /// Replaces a file's content. It follows a symlink and keeps the file's permissions.
  public static void replace(Path file, String text) {
    replace(file, text.getBytes(UTF_8));
  }

  public static void replace(Path file, byte[] bytes) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // Write in place, because renaming onto /dev/null or a pipe would destroy it.
        Files.write(file, bytes, StandardOpenOption.WRITE);
        return;
      }
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      Files.createDirectories(requireNonNull(target.getParent()));
      Path draft = TemporaryFiles.beside(target);
      try {
        Files.write(draft, bytes, StandardOpenOption.CREATE_NEW);
        if (Files.exists(target)) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  /// Rejects a path that [#replace] could not write, so that the error comes before any work is
  /// paid for.
  public static void requireWritable(Path file) {
    Path existing = file;
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    boolean fits = existing.equals(file) ? !Files.isDirectory(file) : Files.isDirectory(existing);
    if (!fits || !Files.isWritable(existing)) {
      String reason =
          fits
              ? "permission denied"
              : existing.equals(file) ? "it is a folder" : existing + " is not a folder";
      throw Diagnostic.error("cannot write " + file + ": " + reason)
          .help("name another file")
          .usageError();
    }
  }

  /// Creates the folder if necessary, and makes it accessible only to the user.
  public static void privateFolder(Path folder) throws IOException {
    Files.createDirectories(folder);
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
  }

  /// Returns a random name that no other process will choose.
  public static String randomName() {
    return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  }
}
