package dev.lok.edit;

import static java.util.stream.Collectors.groupingBy;

import dev.lok.files.Folders;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/// Reads what now stands at the paths of some changes.
///
/// A rename from `a` to `A` is a deletion and a new file. On a disk that ignores case, as that of a
/// Mac does, both paths lead to one file. The new file would seem to be there already, and only the
/// deletion would happen. So the file counts only for the path that is spelled as on the disk.
final class CurrentFiles {
  private final Path root;
  private final Map<String, List<Path>> spellings;

  CurrentFiles(Path root, List<FileChange> changes) {
    this.root = root;
    this.spellings =
        changes.stream()
            .map(FileChange::path)
            .distinct()
            .collect(groupingBy(CurrentFiles::lowerCase));
  }

  FileState read(Path path) {
    return isSpelledOtherwise(path) ? new FileState.Absent() : FileState.read(root, path);
  }

  /// The folders that writing a change will make.
  Stream<Path> missingFolders(FileChange change) {
    return change
        .folders()
        .filter(
            folder ->
                !Files.isDirectory(root.resolve(folder), LinkOption.NOFOLLOW_LINKS)
                    || FileState.linkAbove(root, folder).isPresent()
                    || (isSpelledOtherwise(change.path()) && !isListed(folder)));
  }

  private boolean isSpelledOtherwise(Path path) {
    List<Path> alike = spellings.getOrDefault(lowerCase(path), List.of());
    return alike.size() > 1 && !isListed(path) && alike.stream().anyMatch(this::isListed);
  }

  /// Whether each folder on the way lists the next name in just this spelling.
  private boolean isListed(Path path) {
    Path folder = root;
    for (Path name : path) {
      if (!Files.isDirectory(folder) || !Folders.list(folder).contains(folder.resolve(name))) {
        return false;
      }
      folder = folder.resolve(name);
    }
    return true;
  }

  private static String lowerCase(Path path) {
    return path.toString().toLowerCase(Locale.ROOT);
  }
}
