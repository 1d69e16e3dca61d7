package dev.lok.scenario;

import dev.lok.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/// What a bad disk, a full one or a careless clean-up may do to a file or a folder.
public enum Damage {
  MISSING,
  EMPTY,
  CUT_OFF,
  NOISE,
  ONE_BYTE,
  OTHER_TYPE;

  /// The folder and all below it, as paths from it.
  public static List<Path> everythingIn(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.map(folder::relativize).sorted().toList();
    }
  }

  /// False for damage to bytes, if the path is a folder.
  public boolean applyTo(Path path) throws IOException {
    boolean isFolder = Files.isDirectory(path);
    if (isFolder && this != MISSING && this != OTHER_TYPE) {
      return false;
    }
    byte[] bytes = isFolder ? new byte[0] : Files.readAllBytes(path);
    Folders.delete(path);
    switch (this) {
      case MISSING -> {}
      case EMPTY -> Files.createFile(path);
      case CUT_OFF -> Files.write(path, Arrays.copyOf(bytes, bytes.length / 2));
      case NOISE -> {
        new Random(1).nextBytes(bytes);
        Files.write(path, bytes);
      }
      case ONE_BYTE -> {
        if (bytes.length > 0) {
          bytes[bytes.length / 3] ^= 1;
        }
        Files.write(path, bytes);
      }
      case OTHER_TYPE ->
          Files.writeString(isFolder ? path : Files.createDirectory(path).resolve("x"), "junk");
    }
    return true;
  }
}
