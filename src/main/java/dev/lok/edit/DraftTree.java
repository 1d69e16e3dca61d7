package dev.lok.edit;

import dev.lok.edit.parse.Edit;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// The project's files as an answer's edits leave them, one edit after another, in memory.
final class DraftTree {
  private final EditRoot editRoot;
  private final Path base;
  private final Map<Path, TextBuffer> drafts = new LinkedHashMap<>();
  private final Set<Edit> moves = new HashSet<>();

  /// @param base the folder in which the answer's paths start
  DraftTree(EditRoot editRoot, Path base) {
    this.editRoot = editRoot;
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
  TextBuffer file(String written) {
    String path = editRoot.checked(written);
    TextBuffer own = drafts.get(editRoot.entry(base, path));
    return own != null && !(own.current() instanceof FileState.Link)
        ? own
        : draft(editRoot.target(base, path));
  }

  /// The file or the link that a path names.
  TextBuffer entry(String written) {
    return draft(editRoot.entry(base, editRoot.checked(written)));
  }

  /// The files that have been looked at so far.
  Map<Path, TextBuffer> drafts() {
    return Map.copyOf(drafts);
  }

  List<FileChange> changes() {
    drafts.keySet().forEach(this::requireNoFileAbove);
    return drafts.values().stream()
        .map(TextBuffer::change)
        .filter(FileChange::changesAnything)
        .toList();
  }

  private TextBuffer draft(Path path) {
    return drafts.computeIfAbsent(
        path, _ -> new TextBuffer(path, FileState.read(editRoot.root().resolve(path))));
  }

  private void requireNoFileAbove(Path path) {
    for (Path folder = path.getParent(); folder != null; folder = folder.getParent()) {
      TextBuffer above = drafts.get(folder);
      if (above != null && above.exists()) {
        throw Edit.refused("the answer makes " + folder + " both a file and a folder");
      }
    }
  }
}
