package dev.lok.skill.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.files.Item;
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
public record Content(SortedMap<String, Blob> files) {
  public static final Content NONE =
      new Content(Collections.unmodifiableSortedMap(new TreeMap<>()));

  public static Content of(String path, Blob only) {
    return new Content(new TreeMap<>(Map.of(path, only)));
  }

  /// What is at a place, with no litter and no regard to any lock.
  public static Content withoutLitter(Path place) {
    return at(place, Litter::isEntry);
  }

  static Content at(Path place, Predicate<Path> isLeftOut) {
    var files = new TreeMap<String, Blob>();
    var limits = new Limits(place.toString());
    Manifest.walk(
        place,
        isLeftOut,
        (path, file) -> {
          if (Files.isSymbolicLink(file)) {
            files.put(path, linkAt(file));
          } else {
            files.put(
                path,
                new Blob(
                    limits.admit(most -> DiskItems.read(file, most)),
                    Files.isExecutable(file) ? Blob.Mode.EXECUTABLE : Blob.Mode.FILE));
          }
        });
    return new Content(files);
  }

  /// The files as a source would hold them.
  public Item.Folder toFolder() {
    var items = new TreeMap<String, Item>();
    files.forEach(
        (path, blob) -> items.put(path, isLink(path) ? new Item.Link(blob.text()) : blob.toItem()));
    return Tree.folderOf(items, "");
  }

  public Manifest manifest() {
    var hashes = new HashMap<String, String>();
    files.forEach((path, blob) -> hashes.put(path, blob.hash()));
    return new Manifest(hashes);
  }

  public String digest() {
    return manifest().digest();
  }

  public Set<String> executables() {
    var found = new TreeSet<>(files.keySet());
    found.removeIf(path -> requireNonNull(files.get(path)).mode() != Blob.Mode.EXECUTABLE);
    return found;
  }

  public boolean hasLitter() {
    return files.keySet().stream().anyMatch(Litter::covers);
  }

  /// These files, less any litter that `shipped` does not have too.
  public Content withLitterOf(Content shipped) {
    var kept = new TreeMap<>(files);
    kept.keySet().removeIf(path -> Litter.covers(path) && !shipped.files.containsKey(path));
    return new Content(kept);
  }

  boolean isLink(String path) {
    return requireNonNull(files.get(path)).mode() == Blob.Mode.LINK;
  }

  /// These files as they were before a git with `core.autocrlf` checked them out.
  public Content withLineFeeds() {
    var plain = new TreeMap<>(files);
    plain.replaceAll((_, blob) -> LineEndings.toLf(blob));
    return new Content(plain);
  }

  /// Writes the files to a place that does not exist yet.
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
