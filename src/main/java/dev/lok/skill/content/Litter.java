package dev.lok.skill.content;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.files.Folders;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.regex.Pattern;

/// Recognises "litter": files that tools leave in a skill's folder, such as caches and editor
/// backups. `litter.toml` lists the names.
///
/// This class looks only at names. A file with such a name still counts as content if the skill's
/// source ships it.
public final class Litter {
  private static final Json TABLE = TomlText.data("skill/litter.toml");
  private static final Pattern FOLDERS = names("folders");
  private static final Pattern FILES = names("files");
  private static final Pattern DRAFTS = names("drafts");

  private Litter() {}

  public static boolean isFolder(String name) {
    return FOLDERS.matcher(name).matches();
  }

  /// Whether an entry is litter. Folder names apply to any kind of entry, because a link may stand
  /// in for a folder.
  public static boolean isEntry(String name, boolean isFolder) {
    return isFolder(name) || (!isFolder && (FILES.matcher(name).matches() || isDraft(name)));
  }

  public static boolean isEntry(Path entry) {
    String name = String.valueOf(entry.getFileName());
    return isEntry(name, false) && isEntry(name, Files.isDirectory(entry, NOFOLLOW_LINKS));
  }

  /// Whether a file may contain unsaved work, as an editor's swap file does.
  public static boolean isDraft(String name) {
    return DRAFTS.matcher(name).matches();
  }

  /// Whether the file at this path in a skill is litter, or is inside a litter folder.
  public static boolean covers(String path) {
    return rootOf(path).isPresent();
  }

  /// Returns the outermost litter entry on a file's path.
  static Optional<String> rootOf(String path) {
    for (int start = 0; start < path.length(); ) {
      int slash = path.indexOf('/', start);
      int end = slash < 0 ? path.length() : slash;
      if (isEntry(path.substring(start, end), slash >= 0)) {
        return Optional.of(path.substring(0, end));
      }
      start = end + 1;
    }
    return Optional.empty();
  }

  /// Returns the paths of the litter in a folder, excluding the files in `content`. A litter folder
  /// without such files is returned as one entry, and is not opened.
  public static List<String> in(Path place, SortedSet<String> content) {
    var found = new ArrayList<String>();
    collect(place, "", false, content, found);
    return found;
  }

  /// Copies litter with hard links where possible, so that a large folder costs neither time nor
  /// space.
  public static void carry(Path from, Path to) throws IOException {
    Files.createDirectories(requireNonNull(to.getParent()));
    if (Files.isDirectory(from, NOFOLLOW_LINKS)) {
      Files.createDirectories(to);
      for (Path entry : Folders.list(from)) {
        carry(entry, to.resolve(from.relativize(entry)));
      }
    } else if (Files.isSymbolicLink(from)) {
      Folders.copy(from, to);
    } else {
      try {
        Files.createLink(to, from);
      } catch (IOException | UnsupportedOperationException e) {
        if (Folders.isTaken(from)) { // An editor may have deleted its own file by now.
          Folders.copy(from, to);
        }
      }
    }
  }

  private static void collect(
      Path folder, String at, boolean inLitter, SortedSet<String> content, List<String> found) {
    for (Path entry : Folders.list(folder)) {
      String path = SourceTree.join(at, String.valueOf(entry.getFileName()));
      boolean isLitter = inLitter || isEntry(entry);
      if (Files.isDirectory(entry, NOFOLLOW_LINKS)) {
        if (isLitter && content.subSet(path + "/", path + "0").isEmpty()) {
          found.add(path);
        } else {
          collect(entry, path, isLitter, content, found);
        }
      } else if (isLitter && !content.contains(path)) {
        found.add(path);
      }
    }
  }

  private static Pattern names(String key) {
    return Pattern.compile(
        TABLE.get(key).texts().stream()
            .map(name -> Pattern.quote(name).replace("*", "\\E.*\\Q"))
            .collect(joining("|")));
  }
}
