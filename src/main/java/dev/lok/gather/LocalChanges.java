package dev.lok.gather;

import dev.lok.files.FileErrors;
import dev.lok.git.BlobReader;
import dev.lok.git.ChangedFile;
import dev.lok.git.ChangedFile.Side;
import dev.lok.git.Comparison;
import dev.lok.git.FileDiff;
import dev.lok.git.GitFileLister;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads the changes in the local repository.
///
/// git's patch is used if it is legible. Any other file is read as bytes and compared by lok.
record LocalChanges(GitFileLister inventory) {
  List<Change> of(Comparison comparison, List<String> pathspecs) throws InterruptedException {
    List<ChangedFile> files = comparison.files(pathspecs);
    Map<Side, Content> contents =
        contents(comparison, files.stream().filter(LocalChanges::needsReading).toList());
    return files.stream()
        .map(file -> needsReading(file) ? compared(file, contents) : asPrinted(file))
        .toList();
  }

  private static boolean needsReading(ChangedFile file) {
    // git shows no text for a plain rename, but this file was never reviewed under its old, binary
    // name.
    boolean leavesBinaryName =
        file.before().exists()
            && !file.before().path().equals(file.path())
            && Content.hasBinaryName(file.before().path())
            && !Content.hasBinaryName(file.path());
    return !file.isUnmerged()
        && (leavesBinaryName
            || file.patches().isEmpty()
            || !file.patches().stream().allMatch(FileDiff::isLegible));
  }

  private static Change asPrinted(ChangedFile file) {
    UnreviewedItem unreviewed = null;
    if (file.isUnmerged()) {
      unreviewed = UnreviewedItem.withheld(file.path(), "it has a merge conflict");
    } else if (file.after().isSubmodule()) {
      unreviewed =
          UnreviewedItem.leftOut(file.path(), "a submodule, of which only the commit is shown");
    }
    return Change.of(file.before().path(), file.path(), file.patches(), unreviewed);
  }

  private static Change compared(ChangedFile file, Map<Side, Content> contents) {
    var unknown = new Content.Unreadable("git cannot read it");
    Content before = contents.getOrDefault(file.before(), unknown);
    Content after = contents.getOrDefault(file.after(), unknown);
    if (!text(before).isEmpty()
        && after instanceof Content.Binary
        && !Content.hasBinaryName(file.path())) {
      after = new Content.Unreadable("it was text, and is now in no encoding that lok reads");
    }
    UnreviewedItem unreviewed = unreviewedItem(file.path(), List.of(after, before));
    FileDiff diff =
        FileDiff.between(file.before().path(), file.after().path(), text(before), text(after));
    // Show nothing if the new text is unreadable, or the old text would appear to be deleted.
    boolean showsNothing =
        after instanceof Content.Unreadable || (unreviewed != null && diff.hunks().isEmpty());
    return Change.of(
        file.before().path(), file.path(), showsNothing ? List.of() : List.of(diff), unreviewed);
  }

  private static @Nullable UnreviewedItem unreviewedItem(String path, List<Content> sides) {
    for (Content side : sides) {
      if (side instanceof Content.Unreadable unreadable) {
        return UnreviewedItem.withheld(path, unreadable.reason());
      }
    }
    return sides.contains(new Content.Binary())
        ? UnreviewedItem.leftOut(path, FileDiff.BINARY)
        : null;
  }

  private static String text(Content content) {
    return content instanceof Content.Text whole ? whole.text() : "";
  }

  private Map<Side, Content> contents(Comparison comparison, List<ChangedFile> files)
      throws InterruptedException {
    var contents = new HashMap<Side, Content>();
    var stored = new LinkedHashMap<String, List<Side>>();
    for (Side side :
        files.stream().flatMap(file -> Stream.of(file.before(), file.after())).toList()) {
      if (!side.exists()) {
        contents.put(side, new Content.Text(""));
      } else if (side.isSubmodule()) {
        contents.put(side, new Content.Text("Subproject commit " + side.id() + "\n"));
      } else {
        stored.computeIfAbsent(side.id(), _ -> new ArrayList<>()).add(side);
      }
    }
    new BlobReader(comparison.tree(), Content.MOST_BYTES)
        .readAll(
            stored.keySet(),
            (id, bytes) ->
                stored
                    .getOrDefault(id, List.of())
                    .forEach(side -> contents.put(side, Content.of(side.path(), bytes))));
    for (ChangedFile file : files) {
      if (comparison.end().equals(Comparison.DISK) && !contents.containsKey(file.after())) {
        contents.put(file.after(), onDisk(file.after().path()));
      }
    }
    return contents;
  }

  private Content onDisk(String path) throws InterruptedException {
    Path file = inventory.top().resolve(path);
    try {
      if (Files.isSymbolicLink(file)) {
        return new Content.Text(Files.readSymbolicLink(file).toString());
      }
      Content content = Content.of(path, file);
      // A filter such as git-crypt keeps this text out of the repository, so lok does not send it
      // either.
      return content instanceof Content.Text && inventory.isFiltered(path)
          ? new Content.Unreadable("a git filter stores it in another form")
          : content;
    } catch (IOException e) {
      return new Content.Unreadable(FileErrors.reason(e));
    }
  }
}
