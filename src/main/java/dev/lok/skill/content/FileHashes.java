package dev.lok.skill.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.files.FileErrors;
import dev.lok.files.Sha256;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;

/// The SHA-256 of each file of a skill, by relative path.
public record FileHashes(Map<String, String> hashes) {

  /// Receives each file, with its path inside the skill.
  interface Visitor {
    void visit(String path, Path file) throws IOException;
  }

  /// Hashes the files at a location, without size limits and without opening any litter.
  public static FileHashes withoutLitter(Path place) {
    var hashes = new HashMap<String, String>();
    walk(
        place,
        Litter::isEntry,
        (path, file) ->
            hashes.put(
                path,
                Files.isSymbolicLink(file) ? SkillFiles.linkAt(file).hash() : Sha256.hex(file)));
    return new FileHashes(hashes);
  }

  /// Returns the hash of what `sha256sum` prints for the files. For a workflow, it is the hash of
  /// the single file.
  public String digest() {
    String only = hashes.get("");
    if (only != null) {
      return only;
    }
    var lines = new StringBuilder();
    var paths = new ArrayList<>(hashes.keySet());
    paths.sort((one, other) -> Arrays.compareUnsigned(one.getBytes(UTF_8), other.getBytes(UTF_8)));
    for (String path : paths) {
      // Escape as sha256sum does, so that a file name cannot forge another line.
      String escaped = path.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
      lines
          .append(escaped.equals(path) ? "" : "\\")
          .append(hashes.get(path))
          .append("  ")
          .append(escaped)
          .append('\n');
    }
    return Sha256.hex(lines.toString());
  }

  public List<Change> changesSince(FileHashes before) {
    var paths = new TreeSet<>(hashes.keySet());
    paths.addAll(before.hashes.keySet());
    return paths.stream()
        .filter(path -> !Objects.equals(hashes.get(path), before.hashes.get(path)))
        .map(
            path ->
                new Change(
                    path,
                    !hashes.containsKey(path)
                        ? Change.Kind.MISSING
                        : before.hashes.containsKey(path)
                            ? Change.Kind.CHANGED
                            : Change.Kind.ADDED))
        .toList();
  }

  /// Visits the files and symlinks. If `place` is itself a link, it is followed.
  static void walk(Path place, Predicate<Path> isLeftOut, Visitor visitor) {
    try {
      Path root = place.toRealPath();
      Files.walkFileTree(
          root,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
              return isSkipped(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            // Ignore errors on litter, which may belong to another user or be gone by now.
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
              return isSkipped(file) ? FileVisitResult.CONTINUE : super.visitFileFailed(file, e);
            }

            private boolean isSkipped(Path entry) {
              return !entry.equals(root) && isLeftOut.test(entry);
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
                throws IOException {
              if (!attributes.isOther() && !isSkipped(file)) {
                visitor.visit(root.relativize(file).toString(), file);
              }
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (IOException e) {
      throw FileErrors.cannotRead(
          e instanceof FileSystemException failed ? String.valueOf(failed.getFile()) : place, e);
    }
  }
}
