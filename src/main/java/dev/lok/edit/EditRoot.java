package dev.lok.edit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.parse.Edit;
import dev.lok.files.Folders;
import dev.lok.files.TextFiles;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/// The folder that edits must stay in.
///
/// @param directory where lok runs; [BaseFolder] decides whether paths start there or at the root
public record EditRoot(Path root, Path directory) {
  /// A home folder, a Windows drive or an address.
  private static final Pattern STARTS_ELSEWHERE =
      Pattern.compile("(?s)~.*|[A-Za-z]:[/\\\\].*|\\w+://.*");

  /// A wildcard, markup or white space around a path, or a slash after it. No new file has them.
  private static final Pattern STRAY_MARKS =
      Pattern.compile("(?s).*\\*.*|[\\s`\"<>|].*|.*[\\s`\"<>|/]");

  public EditRoot {
    root = Folders.resolved(root);
    directory = Folders.resolved(directory);
  }

  /// Returns the text of a file in the project, for a prompt.
  public Optional<String> read(String written, int mostBytes) {
    try {
      String path = checked(written);
      Path base = isAt(directory, path) ? directory : root;
      return FileState.read(root.resolve(target(base, path))) instanceof FileState.Regular file
              && file.bytes().length <= mostBytes
              && !TextFiles.isBinary(file.bytes())
          ? Optional.of(TextFiles.decode(file.bytes(), written, _ -> {}))
          : Optional.empty();
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }

  /// Whether some words of an answer name a file, from either folder.
  boolean hasFile(String words) {
    return isWellFormed(words)
        && (Files.isRegularFile(directory.resolve(words))
            || Files.isRegularFile(root.resolve(words)));
  }

  /// The path with `/` between its parts. Refuses one that cannot name a file of the project.
  String checked(String written) {
    if (!isWellFormed(written) || (STRAY_MARKS.matcher(written).matches() && !isKnown(written))) {
      throw Edit.refused(
          "`" + MessageText.glimpse(written, 80) + "` is not a path inside the project");
    }
    if (!written.contains("\\") || isKnown(written)) {
      return written;
    }
    String path = checked(written.replace('\\', '/'));
    if (path.startsWith("/") || !isKnown(path.substring(0, path.lastIndexOf('/')))) {
      throw Edit.refused(
          "`" + written + "` has a backslash; write a path with / between its parts");
    }
    return path;
  }

  /// The file or link that a checked path names, from the root.
  Path entry(Path base, String path) {
    Path named = base.resolve(path);
    Path folder = Folders.resolved(named.resolveSibling(""));
    Path name = named.getFileName();
    return inside(path, name == null ? folder : folder.resolve(name).normalize());
  }

  /// As [#entry], but a link is followed to its file.
  Path target(Path base, String path) {
    Path real = Folders.resolved(base.resolve(path));
    if (Files.isSymbolicLink(real)) {
      throw Edit.refused(path + " is a link that leads back to itself");
    }
    return inside(path, real);
  }

  static boolean isAt(Path base, String path) {
    return Files.exists(base.resolve(path), NOFOLLOW_LINKS);
  }

  private Path inside(String written, Path file) {
    if (!file.startsWith(root)) {
      throw Edit.refused(written + " is outside the project");
    }
    String inProject = written.startsWith("/") ? "" : written;
    if (("/" + inProject + "/" + root.relativize(file) + "/")
        .toLowerCase(Locale.ROOT)
        .contains("/.git/")) {
      throw Edit.refused(written + " belongs to git");
    }
    if (!Files.isSymbolicLink(file) && Files.exists(file) && !Files.isRegularFile(file)) {
      throw Edit.refused(written + " is not a file");
    }
    Path existing = file;
    while (!Files.exists(existing, NOFOLLOW_LINKS)) {
      existing = requireNonNull(existing.getParent());
    }
    if (!existing.equals(file) && !Files.isDirectory(existing)) {
      throw Edit.refused(
          written + " cannot be made, since " + root.relativize(existing) + " is not a folder");
    }
    return root.relativize(file);
  }

  private boolean isKnown(String path) {
    return isAt(directory, path) || isAt(root, path);
  }

  private static boolean isWellFormed(String written) {
    return !written.isBlank()
        && written.chars().noneMatch(Character::isISOControl)
        && StandardCharsets.UTF_8.newEncoder().canEncode(written)
        && !STARTS_ELSEWHERE.matcher(written).matches()
        && !List.of(written.split("/")).contains("..");
  }
}
