package dev.lok.skill.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.lok.files.Folders;
import dev.lok.files.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.TimeUnit;

/// Hashes the names, sizes, modes and times in a tree of files, without reading any file. The hash
/// survives a rename of the tree, and changes with any write to it.
final class DiskStamp {
  private DiskStamp() {}

  static String of(Path top) throws IOException {
    var text = new StringBuilder();
    describe(top, top, text);
    return Sha256.hex(text.toString());
  }

  private static void describe(Path path, Path top, StringBuilder text) throws IOException {
    var facts = Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS);
    text.append(top.relativize(path)).append('\0');
    if (facts.isSymbolicLink()) {
      text.append(Files.readSymbolicLink(path));
    } else if (!facts.isDirectory()) {
      text.append(facts.size())
          .append(PosixFilePermissions.toString(facts.permissions()))
          .append(facts.lastModifiedTime().to(TimeUnit.NANOSECONDS));
    }
    text.append('\0');
    if (facts.isDirectory()) {
      for (Path entry : Folders.list(path)) {
        describe(entry, top, text);
      }
    }
  }
}
