package dev.lok.edit;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.FileState.Regular;
import dev.lok.files.Folders;
import dev.lok.files.Mutex;
import dev.lok.files.Places;
import dev.lok.git.TextChanges;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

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
        FileState now = later == null ? FileState.read(file) : later.after();
        // A link that has appeared on the way could lead the write out of the project.
        Path folder = file.resolveSibling("");
        boolean isDirect = Folders.resolved(folder).equals(folder);
        Optional<FileState> undone = isDirect ? undo(change, now) : Optional.empty();
        FileState onDisk = later == null ? now : later.before();
        undone.ifPresentOrElse(
            result ->
                results.put(
                    change.path(),
                    new FileChange(change.path(), onDisk, change.reverted(result, now))),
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
    results.values().forEach(result -> result.writeTo(root));
    oldestFirst.reversed().forEach(Checkpoint::dissolve);
    return results.keySet().stream().map(Path::toString).sorted().toList();
  }

  private static Optional<FileState> undo(FileChange change, FileState now) {
    if (now.hasSameContent(change.after()) || now.hasSameContent(change.before())) {
      return Optional.of(change.before());
    }
    return now instanceof Regular current
            && change.before() instanceof Regular before
            && change.after() instanceof Regular after
        ? TextChanges.merge(after.bytes(), current.bytes(), before.bytes())
            .map(merged -> new Regular(merged, before.mode()))
        : Optional.empty();
  }
}
