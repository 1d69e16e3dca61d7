package dev.lok.skill.content;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.TreeEntry;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.TreeMap;
import java.util.function.Predicate;

/// Reads a folder on disk as a [SourceTree].
public final class DiskTreeReader {
  private final Path given;
  private final Path root;
  private final Predicate<Path> isLeftOut;

  private DiskTreeReader(Path given, Predicate<Path> isLeftOut) {
    this.given = given;
    this.root = Folders.resolved(given);
    this.isLeftOut = isLeftOut;
  }

  public static SourceTree of(Path folder, Predicate<Path> isLeftOut) {
    var items = new DiskTreeReader(folder, isLeftOut);
    return new SourceTree(items.folder(items.root));
  }

  public static byte[] read(Path file, int most) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(most);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  private TreeEntry.Folder folder(Path folder) {
    return new TreeEntry.Folder(
        () -> {
          var items = new TreeMap<String, TreeEntry>();
          for (Path entry : Folders.list(folder)) {
            if (!isLeftOut.test(entry)) {
              items.put(folder.relativize(entry).toString(), item(folder, entry));
            }
          }
          return items;
        });
  }

  private TreeEntry item(Path folder, Path entry) {
    try {
      var attributes = Files.readAttributes(entry, PosixFileAttributes.class, NOFOLLOW_LINKS);
      if (attributes.isSymbolicLink()) {
        Path target = Files.readSymbolicLink(entry);
        Path inside = target.startsWith(given) ? root.resolve(given.relativize(target)) : target;
        return new TreeEntry.Link(
            (inside.startsWith(root) ? folder.relativize(inside) : target).toString());
      }
      if (attributes.isDirectory()) {
        return folder(entry);
      }
      return attributes.isRegularFile()
          ? new TreeEntry.File(
              attributes.permissions().contains(PosixFilePermission.OWNER_EXECUTE),
              most -> read(entry, most))
          : new TreeEntry.Other("a pipe, socket or device");
    } catch (IOException e) {
      throw FileErrors.cannotRead(entry, e);
    }
  }
}
