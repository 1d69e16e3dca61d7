package dev.lok.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/// Lists, copies and deletes trees of files. A symlink is copied or deleted, never followed.
public final class Folders {
  private static final int MOST_LINKS = 8;

  private Folders() {}

  /// Whether anything exists at the path, including a broken link.
  public static boolean isTaken(Path path) {
    return Files.exists(path, NOFOLLOW_LINKS);
  }

  /// Returns a folder's entries in sorted order, or an empty list if the folder does not exist.
  public static List<Path> list(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
      var entries = new ArrayList<Path>();
      stream.forEach(entries::add);
      Collections.sort(entries);
      return Collections.unmodifiableList(entries);
    } catch (DirectoryIteratorException e) {
      throw FileErrors.cannotRead(folder, requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw FileErrors.cannotRead(folder, e);
    }
  }

  /// Resolves all links in a path, even if the target does not exist yet.
  public static Path resolved(Path path) {
    return resolved(path.toAbsolutePath(), MOST_LINKS);
  }

  private static Path resolved(Path path, int links) {
    Path parent = path.getParent();
    if (parent == null) {
      return path;
    }
    Path own = resolved(parent, links).resolve(requireNonNull(path.getFileName())).normalize();
    try {
      return links > 0 && Files.isSymbolicLink(own)
          ? resolved(own.resolveSibling(Files.readSymbolicLink(own)), links - 1)
          : own;
    } catch (IOException e) {
      return own;
    }
  }

  public static void copy(Path from, Path to) throws IOException {
    copy(from, to, _ -> false);
  }

  static void copy(Path from, Path to, Predicate<Path> isLeftOut) throws IOException {
    Files.createDirectories(requireNonNull(to.getParent()));
    if (Files.isDirectory(from, NOFOLLOW_LINKS)) {
      Files.createDirectories(to);
      for (Path entry : list(from)) {
        if (!isLeftOut.test(entry)) {
          copy(entry, to.resolve(from.relativize(entry)), isLeftOut);
        }
      }
    } else {
      Files.copy(from, to, NOFOLLOW_LINKS, StandardCopyOption.COPY_ATTRIBUTES);
    }
  }

  public static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
      var _ = path.toFile().setWritable(true);
      for (Path entry : list(path)) {
        delete(entry);
      }
    }
    Files.deleteIfExists(path);
  }
}
