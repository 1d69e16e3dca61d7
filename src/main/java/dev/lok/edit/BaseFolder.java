package dev.lok.edit;

import dev.lok.edit.parse.Edit;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/// Decides where all the paths of one answer start: in the folder where lok runs, or at the root.
final class BaseFolder {
  /// What one path shows about the folder that it starts in.
  private enum Sign {
    NONE,
    DIRECTORY,
    ROOT,
    /// A whole `README.md` may replace the root's, or be a new one in the folder where lok runs.
    MAYBE_ROOT
  }

  private record Clue(String path, Sign sign) {}

  private final EditRoot editRoot;

  private BaseFolder(EditRoot editRoot) {
    this.editRoot = editRoot;
  }

  static Path of(List<Edit> edits, EditRoot editRoot) {
    return editRoot.directory().equals(editRoot.root())
        ? editRoot.root()
        : new BaseFolder(editRoot).choose(edits);
  }

  private Path choose(List<Edit> edits) {
    List<Clue> clues = edits.stream().map(this::clue).toList();
    Optional<String> here = first(clues, Sign.DIRECTORY::equals);
    Optional<String> atRoot = first(clues, Sign.ROOT::equals);
    Optional<String> doubtful = first(clues, Sign.MAYBE_ROOT::equals);
    if (here.isPresent() && atRoot.isPresent()) {
      throw Edit.refused(
          here.get()
              + " starts in "
              + folder()
              + ", but "
              + atRoot.get()
              + " at the project's root; start every path at the root");
    }
    if (atRoot.isEmpty() && doubtful.isPresent()) {
      throw Edit.refused(
          "it is unclear whether "
              + doubtful.get()
              + " is the file at the project's root or a new one in "
              + folder()
              + "; for the first, quote the text that it replaces, and for the second, write "
              + folder().resolve(doubtful.get()));
    }
    return atRoot.isPresent() ? editRoot.root() : editRoot.directory();
  }

  private Clue clue(Edit edit) {
    String path = editRoot.checked(edit.path());
    return new Clue(path, path.startsWith("/") ? Sign.NONE : sign(edit, path));
  }

  private Sign sign(Edit edit, String path) {
    boolean isHere = EditRoot.isAt(editRoot.directory(), path);
    boolean isAtRoot = EditRoot.isAt(editRoot.root(), path);
    if (isHere) {
      return isAtRoot ? Sign.NONE : Sign.DIRECTORY;
    }
    Path named = Path.of(path).normalize();
    if (named.startsWith(folder())) {
      // A package is often named as the folder that holds it, as in `api/api/routes.py`.
      boolean isNested = EditRoot.isAt(editRoot.directory(), folder().toString());
      return isNested && !isAtRoot ? Sign.NONE : Sign.ROOT;
    }
    if (!isAtRoot || edit instanceof Edit.Create) {
      return Sign.NONE;
    }
    return edit instanceof Edit.Overwrite && named.getNameCount() == 1
        ? Sign.MAYBE_ROOT
        : Sign.ROOT;
  }

  private Path folder() {
    return editRoot.root().relativize(editRoot.directory());
  }

  private static Optional<String> first(List<Clue> clues, Predicate<Sign> wanted) {
    return clues.stream().filter(clue -> wanted.test(clue.sign)).map(Clue::path).findFirst();
  }
}
