package dev.lok.edit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.files.FileErrors;
import dev.lok.files.SafeWrites;
import dev.lok.files.TextFiles;
import dev.lok.git.TextChanges;
import dev.lok.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/// One file before and after. Null bytes mean that there is no file.
///
/// @param mode as `rw-r--r--`, for when the file has to be made again; empty for a new one
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes these.
record FileChange(Path path, byte @Nullable [] before, byte @Nullable [] after, String mode) {
  private static final int MOST_MIB = 64;

  static FileChange of(Path root, Path path, byte @Nullable [] before, byte @Nullable [] after) {
    try {
      return new FileChange(
          path,
          before,
          after,
          before == null
              ? ""
              : PosixFilePermissions.toString(Files.getPosixFilePermissions(root.resolve(path))));
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    }
  }

  static FileChange of(Json json) {
    return new FileChange(
        Path.of(json.get("path").string()),
        decode(json.get("before")),
        decode(json.get("after")),
        json.get("mode").string());
  }

  static byte @Nullable [] read(Path file) {
    try {
      if (Files.isRegularFile(file) && Files.size(file) > (long) MOST_MIB * TextFiles.MIB) {
        throw Edit.refused(file + " is larger than " + MOST_MIB + " MiB");
      }
      return Files.isRegularFile(file) ? Files.readAllBytes(file) : null;
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  /// Gives the file these bytes, and keeps or brings back its mode.
  void write(Path root, byte @Nullable [] bytes) {
    Path file = root.resolve(path);
    boolean isNew = !Files.exists(file);
    try {
      if (bytes == null) {
        if (Files.isRegularFile(file)) {
          Files.delete(file);
        }
        return;
      }
      SafeWrites.replace(file, bytes);
      if (isNew && !mode.isEmpty()) {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  String diff() {
    return (before == null ? "--- /dev/null" : "--- a/" + path)
        + (after == null ? "\n+++ /dev/null\n" : "\n+++ b/" + path + "\n")
        + TextChanges.hunks(text(before), text(after));
  }

  Json toJson() {
    return Json.object()
        .with("path", path.toString())
        .with("before", encode(before))
        .with("after", encode(after))
        .with("mode", mode);
  }

  private static byte[] text(byte @Nullable [] bytes) {
    return bytes == null ? new byte[0] : TextFiles.decode(bytes, "", _ -> {}).getBytes(UTF_8);
  }

  private static @Nullable String encode(byte @Nullable [] bytes) {
    return bytes == null ? null : Base64.getEncoder().encodeToString(bytes);
  }

  private static byte @Nullable [] decode(Json json) {
    return json.isNull() ? null : Base64.getDecoder().decode(json.string());
  }
}
