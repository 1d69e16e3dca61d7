package dev.lok.skill.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.files.TreeEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/// The files of one skill, by relative path. A workflow is one file, whose path is empty.
public record SkillFiles(SortedMap<String, Blob> files) {
  public static final SkillFiles NONE =
      new SkillFiles(Collections.unmodifiableSortedMap(new TreeMap<>()));

  public static SkillFiles of(String path, Blob only) {
    return new SkillFiles(new TreeMap<>(Map.of(path, only)));
  }

  /// Reads the files at a location without their litter, regardless of any lock.
  public static SkillFiles withoutLitter(Path place) {
    return at(place, Litter::isEntry);
  }

  static SkillFiles at(Path place, Predicate<Path> isLeftOut) {
    var files = new TreeMap<String, Blob>();
    var limits = new UnpackLimits(place.toString());
    FileHashes.walk(
        place,
        isLeftOut,
        (path, file) -> {
          if (Files.isSymbolicLink(file)) {
            files.put(path, linkAt(file));
          } else {
            files.put(
                path,
                new Blob(
                    limits.admit(most -> DiskTreeReader.read(file, most)),
                    Files.isExecutable(file) ? Blob.Mode.EXECUTABLE : Blob.Mode.FILE));
          }
        });
    return new SkillFiles(files);
  }

  /// Returns the files as a source tree.
  public TreeEntry.Folder toFolder() {
    var items = new TreeMap<String, TreeEntry>();
    files.forEach(
        (path, blob) ->
            items.put(path, isLink(path) ? new TreeEntry.Link(blob.text()) : blob.toItem()));
    return SourceTree.folderOf(items, "");
  }

  public FileHashes manifest() {
    var hashes = new HashMap<String, String>();
    files.forEach((path, blob) -> hashes.put(path, blob.hash()));
    return new FileHashes(hashes);
  }

  public String digest() {
    return manifest().digest();
  }

  /// Returns the number of bytes in all files.
  public long size() {
    long size = 0;
    for (Blob blob : files.values()) {
      size += blob.bytes().length;
    }
    return size;
  }

  public Set<String> executables() {
    var found = new TreeSet<>(files.keySet());
    found.removeIf(path -> requireNonNull(files.get(path)).mode() != Blob.Mode.EXECUTABLE);
    return found;
  }

  public boolean hasLitter() {
    return files.keySet().stream().anyMatch(Litter::covers);
  }

  /// Returns these files without any litter that `shipped` lacks.
  public SkillFiles withLitterOf(SkillFiles shipped) {
    var kept = new TreeMap<>(files);
    kept.keySet().removeIf(path -> Litter.covers(path) && !shipped.files.containsKey(path));
    return new SkillFiles(kept);
  }

  boolean isLink(String path) {
    return requireNonNull(files.get(path)).mode() == Blob.Mode.LINK;
  }

  /// Returns these files with LF endings, as they were before a checkout with `core.autocrlf`.
  public SkillFiles withLineFeeds() {
    var plain = new TreeMap<>(files);
    plain.replaceAll((_, blob) -> LineEndings.toLf(blob));
    return new SkillFiles(plain);
  }

  /// Writes the files to a location that does not exist yet.
  public void writeTo(Path place) throws IOException {
    var made = new HashSet<Path>();
    for (Map.Entry<String, Blob> entry : files.entrySet()) {
      Path file = place.resolve(entry.getKey());
      Path folder = requireNonNull(file.getParent());
      if (made.add(folder)) {
        Files.createDirectories(folder);
      }
      entry.getValue().writeTo(file);
    }
  }

  static Blob linkAt(Path file) throws IOException {
    return new Blob(Files.readSymbolicLink(file).toString().getBytes(UTF_8), Blob.Mode.LINK);
  }
}
