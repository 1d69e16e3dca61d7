package dev.lok.edit;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.files.Mutex;
import dev.lok.files.Places;
import dev.lok.git.TextChanges;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/// Takes back the edits of some checkpoints, and keeps what has been changed since.
public final class Undo {
  private Undo() {}

  /// All of the files or none. It gives their paths.
  public static List<String> of(List<Checkpoint> oldestFirst, Places places) {
    if (oldestFirst.isEmpty()) {
      return List.of();
    }
    try (var _ = Mutex.acquire(Checkpoint.mutexOf(oldestFirst.getFirst().root(), places))) {
      return whileHeld(oldestFirst);
    }
  }

  /// As [#of], for a caller that has the project to itself already.
  public static List<String> whileHeld(List<Checkpoint> oldestFirst) {
    if (oldestFirst.isEmpty()) {
      return List.of();
    }
    Path root = oldestFirst.getFirst().root();
    var results = new LinkedHashMap<Path, FileChange>();
    var conflicts = new TreeSet<String>();
    for (Checkpoint checkpoint : oldestFirst.reversed()) {
      for (FileChange change : checkpoint.changes()) {
        FileChange later = results.get(change.path());
        Path file = root.resolve(change.path());
        byte[] now = later == null ? FileChange.read(file) : later.after();
        // A link that has appeared on the way could lead the write out of the project.
        boolean isDirect = Folders.resolved(file).equals(file);
        Optional<FileChange> undone = isDirect ? undo(change, now) : Optional.empty();
        undone.ifPresentOrElse(
            result -> results.put(change.path(), result),
            () -> conflicts.add(change.path().toString()));
      }
    }
    if (!conflicts.isEmpty()) {
      throw Diagnostic.error(
              "later changes conflict with taking back the edits to "
                  + String.join(", ", conflicts))
          .help(
              "no file was changed; `lok runs show "
                  + oldestFirst.getFirst().run()
                  + "` has the edits")
          .failure();
    }
    results.values().forEach(result -> result.write(root, result.after()));
    oldestFirst.reversed().forEach(Checkpoint::dissolve);
    return results.keySet().stream().map(Path::toString).sorted().toList();
  }

  private static Optional<FileChange> undo(FileChange change, byte @Nullable [] now) {
    if (Arrays.equals(now, change.after()) || Arrays.equals(now, change.before())) {
      return Optional.of(new FileChange(change.path(), now, change.before(), change.mode()));
    }
    return now == null || change.before() == null || change.after() == null
        ? Optional.empty()
        : TextChanges.merge(change.after(), now, change.before())
            .map(merged -> new FileChange(change.path(), now, merged, change.mode()));
  }
}
