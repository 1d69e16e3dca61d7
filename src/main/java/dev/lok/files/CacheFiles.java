package dev.lok.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/// Writes files under a cache folder. lok can recreate all of its content, so anything in the way
/// is deleted.
public record CacheFiles(Path top) {
  /// Creates a folder and its parents.
  public Path makeFolder(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        if (folder.startsWith(top) && !folder.equals(top)) {
          makeFolder(requireNonNull(folder.getParent()));
          deleteUnlessFolder(folder);
        }
        Files.createDirectories(folder);
      }
      return folder;
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder, e);
    }
  }

  /// Deletes whatever is at the path, unless it is a readable and writable file.
  public Path makeRoomFor(Path file) {
    makeFolder(requireNonNull(file.getParent()));
    if (Folders.isTaken(file)
        && !(Files.isRegularFile(file) && Files.isReadable(file) && Files.isWritable(file))) {
      try {
        Folders.delete(file);
      } catch (IOException e) {
        throw FileErrors.cannotWrite(file, e);
      }
    }
    return file;
  }

  public void write(Path file, byte[] bytes) {
    SafeWrites.replace(makeRoomFor(file), bytes);
  }

  /// Whether the path is a file with exactly these bytes.
  public static boolean holds(Path file, byte[] bytes) {
    try {
      return Files.isRegularFile(file)
          && Files.size(file) == bytes.length
          && Arrays.equals(Files.readAllBytes(file), bytes);
    } catch (IOException e) {
      return false;
    }
  }

  /// Deletes a file or link, but not a folder, which another lok process may have just created.
  private static void deleteUnlessFolder(Path path) throws IOException {
    if (Folders.isTaken(path) && !Files.isDirectory(path)) {
      Files.deleteIfExists(path);
    }
  }
}
