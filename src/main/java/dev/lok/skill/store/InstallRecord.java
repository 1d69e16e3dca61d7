package dev.lok.skill.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.SourceFile;
import dev.lok.files.LokDirectories;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.skill.content.DiskTreeReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/// Records what lok last installed at each location of one scope on this machine.
///
/// After a `git pull`, the lock is newer than the files. Only this record distinguishes that from
/// an edit.
public final class InstallRecord {
  private static final int VERSION = 1;

  private final Path file;
  private final Map<String, Json> places;
  private boolean complete;
  private boolean changed;

  /// Loads the record. An unreadable record is treated as empty, so every difference then counts as
  /// an edit.
  public InstallRecord(ScopePaths paths, LokDirectories home) {
    file = paths.stateFile(home, "placed");
    Json json =
        Files.isReadable(file)
            ? JsonText.parse(new String(DiskTreeReader.read(file, Integer.MAX_VALUE), UTF_8))
                .orElse(Json.NULL)
            : Json.NULL;
    places =
        new TreeMap<>(
            json.get("version").equals(Json.of(VERSION)) ? json.get("places").fields() : Map.of());
    complete = json.get("complete").isTrue();
  }

  public List<Path> places() {
    return places.keySet().stream().map(Path::of).toList();
  }

  /// Whether lok has looked for the skills that it installed before this record existed.
  public boolean isComplete() {
    return complete;
  }

  public void markComplete() {
    changed |= !complete;
    complete = true;
  }

  public Optional<LockEntry> at(Path place) {
    return Optional.ofNullable(places.get(place.toString()))
        .map(
            entry ->
                LockFile.parse(new SourceFile(file.toString(), entry.get("lock").string()))
                    .getFirst());
  }

  /// Whether the files that were executable still are. The lock's hash does not cover file modes.
  public boolean modesHold(Path place) {
    return places.getOrDefault(place.toString(), Json.NULL).get("executable").texts().stream()
        .map(place::resolve)
        .allMatch(path -> !Files.exists(path) || Files.isExecutable(path));
  }

  public void put(Path place, LockEntry lockEntry, Set<String> executable) {
    String lock = LockFile.inAscii(lockEntry);
    Json old = places.getOrDefault(place.toString(), Json.NULL);
    if (!old.get("lock").string().equals(lock)
        || !old.get("executable").texts().equals(List.copyOf(executable))) {
      places.put(
          place.toString(),
          Json.object().with("lock", lock).with("executable", Json.strings(executable)));
      changed = true;
    }
  }

  public boolean has(Path place, LockEntry lockEntry) {
    return places
        .getOrDefault(place.toString(), Json.NULL)
        .get("lock")
        .string()
        .equals(LockFile.inAscii(lockEntry));
  }

  public void remove(Path place) {
    changed |= places.remove(place.toString()) != null;
  }

  public void save(FileTransaction transaction) {
    if (changed) {
      transaction.put(
          file,
          staged ->
              Files.writeString(
                  staged,
                  JsonText.compact(
                      Json.object()
                          .with("version", VERSION)
                          .with("complete", complete)
                          .with("places", new Json.Obj(places)))));
    }
  }
}
