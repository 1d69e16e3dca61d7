package dev.lok.edit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.FileState.Regular;
import dev.lok.edit.parse.Edit;
import dev.lok.files.Folders;
import dev.lok.git.LineDiff;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/// Merges changes that were made elsewhere with what has happened to the project's files since.
final class ThreeWayMerge {
  private final Path root;
  private final List<FileChange> changes;
  private final Set<Path> deleted;

  ThreeWayMerge(Path root, List<FileChange> changes) {
    this.root = root;
    this.changes = changes;
    this.deleted =
        changes.stream()
            .filter(each -> !each.after().exists())
            .map(FileChange::path)
            .collect(toSet());
  }

  /// Returns changes that start from the files as they are now. It writes nothing.
  List<FileChange> result() {
    changes.forEach(change -> requireInside(change.path()));
    var merged = new ArrayList<FileChange>();
    var conflicts = new ArrayList<String>();
    var current = new CurrentFiles(root, changes);
    for (FileChange change : changes) {
      FileState now = current.read(change.path());
      Optional<FileState> after =
          change.after().exists() && isBlocked(change.path())
              ? Optional.empty()
              : merge(change, now);
      after.ifPresentOrElse(
          state -> merged.add(new FileChange(change.path(), now, state)),
          () -> conflicts.add(change.path().toString()));
    }
    requireNone(conflicts);
    return merged;
  }

  /// Combines two lists of changes, of which the second is merged with the result of the first.
  static List<FileChange> onTopOf(List<FileChange> first, List<FileChange> second) {
    var combined = new TreeMap<Path, FileChange>();
    first.forEach(change -> combined.put(change.path(), change));
    var conflicts = new ArrayList<String>();
    for (FileChange change : second) {
      FileChange earlier = combined.putIfAbsent(change.path(), change);
      if (earlier != null) {
        merge(change, earlier.after())
            .ifPresentOrElse(
                state ->
                    combined.put(
                        change.path(), new FileChange(change.path(), earlier.before(), state)),
                () -> conflicts.add(change.path().toString()));
      }
    }
    requireNone(conflicts);
    return List.copyOf(combined.values());
  }

  private static void requireNone(List<String> conflicts) {
    if (!conflicts.isEmpty()) {
      throw Diagnostic.error(
              "the work conflicts with changes made meanwhile to " + String.join(", ", conflicts))
          .help("no file was changed; `lok runs diff` shows the work")
          .failure();
    }
  }

  /// The folders to remove if the deletions leave them empty, each before the one that holds it.
  /// The folder where lok runs stays, unless a file takes its place.
  List<Path> vacatedFolders(Path directory) {
    return changes.stream()
        .flatMap(
            change ->
                change.after().exists()
                    ? foldersAt(change.path())
                    : change.folders().filter(each -> !directory.startsWith(root.resolve(each))))
        .filter(folder -> FileState.linkAbove(root, folder).isEmpty())
        .distinct()
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private Stream<Path> foldersAt(Path path) {
    return Files.isDirectory(root.resolve(path), NOFOLLOW_LINKS)
            && FileState.linkAbove(root, path).isEmpty()
        ? Stream.concat(
            Stream.of(path),
            Folders.list(root.resolve(path)).stream()
                .map(root::relativize)
                .flatMap(this::foldersAt))
        : Stream.empty();
  }

  private void requireInside(Path path) {
    if (path.isAbsolute() || path.startsWith("..") || !path.normalize().equals(path)) {
      throw Edit.refused(path + " is outside the project");
    }
    for (Path name : path) {
      if (name.toString().equalsIgnoreCase(".git")) {
        throw Edit.refused(path + " belongs to git");
      }
    }
    Optional<Path> link = FileState.linkAbove(root, path);
    if (link.isPresent() && !deleted.contains(link.get()) && !isReplaced(link.get())) {
      throw Edit.refused(path + " is behind the link " + link.get());
    }
  }

  /// Whether the changes themselves put something at this path, as when they are already applied.
  private boolean isReplaced(Path path) {
    return changes.stream().anyMatch(change -> change.path().equals(path));
  }

  /// Whether something that the changes do not delete stands where a file or its folders must go.
  private boolean isBlocked(Path path) {
    Path above = Path.of("");
    for (Path name : path) {
      above = above.resolve(name);
      Path file = root.resolve(above);
      if (!Files.isDirectory(file, NOFOLLOW_LINKS)) {
        return Folders.isTaken(file)
            && (above.equals(path)
                ? !Files.isSymbolicLink(file) && !Files.isRegularFile(file)
                : !deleted.contains(above));
      }
    }
    return !isEmptied(root.resolve(path));
  }

  private boolean isEmptied(Path file) {
    return Files.isDirectory(file, NOFOLLOW_LINKS)
        ? Folders.list(file).stream().allMatch(this::isEmptied)
        : deleted.contains(root.relativize(file));
  }

  private static Optional<FileState> merge(FileChange change, FileState now) {
    if (change.before() instanceof Regular before
        && change.after() instanceof Regular after
        && now instanceof Regular current) {
      Optional<byte[]> bytes;
      if (current.hasSameContent(before) || current.hasSameContent(after)) {
        bytes = Optional.of(after.bytes());
      } else if (after.hasSameContent(before)) {
        bytes = Optional.of(current.bytes());
      } else {
        bytes = LineDiff.merge(before.bytes(), current.bytes(), after.bytes());
      }
      return bytes.map(merged -> new Regular(merged, mode(before, current, after)));
    }
    if (now.hasSameContent(change.after())) {
      return Optional.of(now);
    }
    return now.hasSameContent(change.before()) ? Optional.of(change.after()) : Optional.empty();
  }

  /// Each permission is the user's, unless the change altered it.
  private static String mode(Regular before, Regular current, Regular after) {
    if (before.hasDefaultMode() || after.hasDefaultMode()) {
      return current.withExecutable(after.isExecutable()).mode();
    }
    char[] letters = current.mode().toCharArray();
    for (int index = 0; index < letters.length; index++) {
      if (before.mode().charAt(index) != after.mode().charAt(index)) {
        letters[index] = after.mode().charAt(index);
      }
    }
    return new Regular(current.bytes(), new String(letters)).noMoreOpenThan(current).mode();
  }
}
