package dev.lok.skill.content;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.Item;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.TreeMap;
import java.util.function.Predicate;

/// A folder on disk as a [Tree].
public final class DiskItems {
  private final Path given;
  private final Path root;
  private final Predicate<Path> isLeftOut;

  private DiskItems(Path given, Predicate<Path> isLeftOut) {
    this.given = given;
    this.root = Folders.resolved(given);
    this.isLeftOut = isLeftOut;
  }

  public static Tree of(Path folder, Predicate<Path> isLeftOut) {
    var items = new DiskItems(folder, isLeftOut);
    return new Tree(items.folder(items.root));
  }

  public static byte[] read(Path file, int most) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(most);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  private Item.Folder folder(Path folder) {
    return new Item.Folder(
        () -> {
          var items = new TreeMap<String, Item>();
          for (Path entry : Folders.list(folder)) {
            if (!isLeftOut.test(entry)) {
              items.put(folder.relativize(entry).toString(), item(folder, entry));
            }
          }
          return items;
        });
  }

  private Item item(Path folder, Path entry) {
    try {
      var attributes = Files.readAttributes(entry, PosixFileAttributes.class, NOFOLLOW_LINKS);
      if (attributes.isSymbolicLink()) {
        Path target = Files.readSymbolicLink(entry);
        Path inside = target.startsWith(given) ? root.resolve(given.relativize(target)) : target;
        return new Item.Link(
            (inside.startsWith(root) ? folder.relativize(inside) : target).toString());
      }
      if (attributes.isDirectory()) {
        return folder(entry);
      }
      return attributes.isRegularFile()
          ? new Item.File(
              attributes.permissions().contains(PosixFilePermission.OWNER_EXECUTE),
              most -> read(entry, most))
          : new Item.Other("a pipe, socket or device");
    } catch (IOException e) {
      throw FileErrors.cannotRead(entry, e);
    }
  }
}
