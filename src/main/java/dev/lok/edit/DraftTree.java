package dev.lok.edit;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// The project's files as an answer's edits leave them, one edit after another, in memory.
final class DraftTree {
  private final Boundary boundary;
  private final Path base;
  private final Map<Path, Draft> drafts = new LinkedHashMap<>();
  private final Set<Edit> moves = new HashSet<>();

  /// @param base the folder in which the answer's paths start
  DraftTree(Boundary boundary, Path base) {
    this.boundary = boundary;
    this.base = base;
  }

  void apply(Edit edit) {
    String path = edit.path();
    switch (edit) {
      case Edit.Replace replace -> file(path).text().replace(replace);
      case Edit.Create create -> file(path).textOrNew().create(create);
      case Edit.Overwrite whole -> file(path).textOrNew().overwrite(whole.text(), whole.form());
      case Edit.FinalNewline ending -> file(path).text().setFinalNewline(ending.isPresent());
      case Edit.SetExecutable mode -> file(path).setExecutable(mode.isExecutable());
      case Edit.Delete delete -> entry(path).delete(delete.expected());
      case Edit.Rename rename -> {
        if (moves.add(rename)) {
          FileState.Regular moved = entry(path).moveAway();
          entry(rename.target()).receive(moved);
        }
      }
      case Edit.Copy copy -> {
        if (moves.add(copy)) {
          entry(copy.target()).receive(entry(path).original());
        }
      }
    }
  }

  /// The file that a path leads to. A link is followed, unless an edit has deleted it.
  Draft file(String written) {
    String path = boundary.checked(written);
    Draft own = drafts.get(boundary.entry(base, path));
    return own != null && !(own.current() instanceof FileState.Link)
        ? own
        : draft(boundary.target(base, path));
  }

  /// The file or the link that a path names.
  Draft entry(String written) {
    return draft(boundary.entry(base, boundary.checked(written)));
  }

  /// The files that have been looked at so far.
  Map<Path, Draft> drafts() {
    return Map.copyOf(drafts);
  }

  List<FileChange> changes() {
    drafts.keySet().forEach(this::requireNoFileAbove);
    return drafts.values().stream().map(Draft::change).filter(FileChange::changesAnything).toList();
  }

  private Draft draft(Path path) {
    return drafts.computeIfAbsent(
        path, _ -> new Draft(path, FileState.read(boundary.root().resolve(path))));
  }

  private void requireNoFileAbove(Path path) {
    for (Path folder = path.getParent(); folder != null; folder = folder.getParent()) {
      Draft above = drafts.get(folder);
      if (above != null && above.exists()) {
        throw Edit.refused("the answer makes " + folder + " both a file and a folder");
      }
    }
  }
}
