package dev.lok.edit;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.files.Folders;
import dev.lok.files.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/// The folder that edits must stay in.
///
/// @param directory where lok runs; a path starts there, unless only the root has such a file
public record Boundary(Path root, Path directory) {
  public Boundary {
    root = Folders.resolved(root);
    directory = Folders.resolved(directory);
  }

  /// The file that a path means, from the root and after all links.
  Path locate(String written) {
    if (written.isBlank()
        || written.chars().anyMatch(Character::isISOControl)
        || written.startsWith("~")
        || List.of(written.split("/")).contains("..")) {
      throw Edit.refused("`" + Words.glimpse(written, 80) + "` is not a path inside the project");
    }
    Path named =
        !Files.exists(directory.resolve(written)) && Files.exists(root.resolve(written))
            ? root.resolve(written)
            : directory.resolve(written);
    Path real = Folders.resolved(named);
    if (!real.startsWith(root) || Files.isSymbolicLink(real)) {
      throw Edit.refused(written + " is outside the project");
    }
    if (("/" + written + "/" + root.relativize(real) + "/")
        .toLowerCase(Locale.ROOT)
        .contains("/.git/")) {
      throw Edit.refused(written + " belongs to git");
    }
    if (Files.exists(real) && !Files.isRegularFile(real)) {
      throw Edit.refused(written + " is not a file");
    }
    return root.relativize(real);
  }

  /// The text of a file inside, for a prompt.
  public Optional<String> read(String written, int mostBytes) {
    try {
      byte[] bytes = FileChange.read(root.resolve(locate(written)));
      return bytes == null || bytes.length > mostBytes || TextFiles.isBinary(bytes)
          ? Optional.empty()
          : Optional.of(TextFiles.decode(bytes, written, _ -> {}));
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }
}
