package dev.lok.edit;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.FileState.Regular;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.git.LineDiff;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/// Takes back the edits of some checkpoints, and keeps what has been changed since.
public final class Undo {
  private Undo() {}

  /// Undoes the edits, and returns the files' paths. If there is a conflict, no file is changed. If
  /// a write fails, the error names the files that were not restored.
  public static List<String> of(List<Checkpoint> oldestFirst, LokDirectories directories) {
    if (oldestFirst.isEmpty()) {
      return List.of();
    }
    try (var _ =
        ProcessLock.acquire(Checkpoint.mutexOf(oldestFirst.getFirst().root(), directories))) {
      return whileHeld(oldestFirst);
    }
  }

  /// As [#of], for a caller that already holds the project's lock.
  public static List<String> whileHeld(List<Checkpoint> oldestFirst) {
    if (oldestFirst.isEmpty()) {
      return List.of();
    }
    List<FileChange> writes = plan(oldestFirst);
    new Restoration(oldestFirst).finish(writes);
    return writes.stream().map(change -> change.path().toString()).sorted().toList();
  }

  /// Works out what an undo would write, and throws if later changes conflict with it.
  static List<FileChange> plan(List<Checkpoint> oldestFirst) {
    var results = new LinkedHashMap<Path, FileChange>();
    var conflicts = new TreeSet<String>();
    var first = new HashMap<Path, FileState>();
    List<FileChange> all = oldestFirst.stream().flatMap(each -> each.changes().stream()).toList();
    all.forEach(change -> first.putIfAbsent(change.path(), change.before()));
    for (Checkpoint checkpoint : oldestFirst.reversed()) {
      var current = new CurrentFiles(checkpoint.root(), all);
      for (FileChange change : checkpoint.changes()) {
        FileChange later = results.get(change.path());
        FileState now = later == null ? current.read(change.path()) : later.after();
        // An undo that was cut short may have taken this file back past several checkpoints.
        boolean isBack =
            now.hasSameContent(requireNonNull(first.get(change.path())))
                && !now.hasSameContent(change.before())
                && !now.hasSameContent(change.after());
        if (isBack) {
          continue;
        }
        // As in a rollback, unfinished edits give back a file that has vanished since.
        boolean isLost = checkpoint.isUnfinished() && !now.exists();
        Optional<FileState> undone =
            checkpoint.isBehindForeignLink(change.path())
                ? Optional.empty()
                : isLost ? Optional.of(change.before()) : undo(change, now);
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
    return List.copyOf(results.values());
  }

  private static Optional<FileState> undo(FileChange change, FileState now) {
    if (now.hasSameContent(change.after()) || now.hasSameContent(change.before())) {
      return Optional.of(change.before());
    }
    return now instanceof Regular current
            && change.before() instanceof Regular before
            && change.after() instanceof Regular after
        ? LineDiff.merge(after.bytes(), current.bytes(), before.bytes())
            .map(merged -> new Regular(merged, before.mode()))
        : Optional.empty();
  }
}
