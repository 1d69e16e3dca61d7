package dev.lok.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/// Writes below a folder whose content lok can make again. Whatever is in the way there is deleted.
public record CacheFiles(Path top) {
  /// Makes a folder and those above it.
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

  /// Makes sure that the path is free, or is a file that can be read and written.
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

  /// Whether the path is a file with just these bytes.
  public static boolean holds(Path file, byte[] bytes) {
    try {
      return Files.isRegularFile(file)
          && Files.size(file) == bytes.length
          && Arrays.equals(Files.readAllBytes(file), bytes);
    } catch (IOException e) {
      return false;
    }
  }

  /// Another lok may be making the folder at this moment.
  private static void deleteUnlessFolder(Path path) throws IOException {
    if (Folders.isTaken(path) && !Files.isDirectory(path)) {
      Files.deleteIfExists(path);
    }
  }
}
