package dev.lok.skill.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;

import dev.lok.files.FileErrors;
import dev.lok.files.Sha256;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/// The SHA-256 of each file of a skill, by relative path.
public record Manifest(Map<String, String> hashes) {
  private static final Comparator<String> BYTE_ORDER =
      comparing(path -> path.getBytes(UTF_8), Arrays::compareUnsigned);

  /// Takes a file and its path inside the skill.
  interface Visitor {
    void visit(String path, Path file) throws IOException;
  }

  /// Hashes what is installed at a place, of whatever size.
  public static Manifest at(Path place) {
    var hashes = new HashMap<String, String>();
    walk(
        place,
        (path, file) ->
            hashes.put(
                path, Files.isSymbolicLink(file) ? Content.linkAt(file).hash() : Sha256.hex(file)));
    return new Manifest(hashes);
  }

  /// The hash of what `sha256sum` prints for the files; of a workflow, the hash of its one file.
  public String digest() {
    String only = hashes.get("");
    if (only != null) {
      return only;
    }
    var lines = new StringBuilder();
    hashes.keySet().stream()
        .sorted(BYTE_ORDER)
        .forEach(
            path -> {
              // Escaped as sha256sum does, so that a name cannot pose as a further line.
              String escaped = path.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
              lines
                  .append(escaped.equals(path) ? "" : "\\")
                  .append(hashes.get(path))
                  .append("  ")
                  .append(escaped)
                  .append('\n');
            });
    return Sha256.hex(lines.toString());
  }

  public List<Change> changesSince(Manifest before) {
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

  /// Visits the files and symlinks. The place itself may be a link, and is followed.
  static void walk(Path place, Visitor visitor) {
    try {
      Path root = place.toRealPath();
      Files.walkFileTree(
          root,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
                throws IOException {
              if (!attributes.isOther()) {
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
