package dev.lok.edit;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.edit.parse.Edit;
import dev.lok.edit.parse.EditParser;
import dev.lok.edit.parse.Leftover;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/// What an answer's edits would make of the files. Working it out writes nothing.
public final class ChangeSet {
  private final List<FileChange> changes;

  private ChangeSet(List<FileChange> changes) {
    this.changes = changes;
  }

  /// Throws a `DiagnosticException` unless every edit fits, and no other part may be an edit.
  public static ChangeSet of(String answer, EditRoot editRoot) {
    EditParser.Result parsed = EditParser.parse(answer, editRoot::hasFile);
    var tree = new DraftTree(editRoot, BaseFolder.of(parsed.edits(), editRoot));
    var fences = new ArrayList<Edit.Overwrite>();
    for (Edit edit : parsed.edits()) {
      if (edit instanceof Edit.Overwrite whole && whole.form() == Edit.Form.FENCE) {
        fences.add(whole);
      } else {
        tree.apply(edit);
      }
    }
    Collection<TextBuffer> edited = tree.drafts().values();
    var leftovers = new ArrayList<>(parsed.leftovers());
    for (Edit.Overwrite fence : fences) {
      TextBuffer file = tree.file(fence.path());
      if (edited.contains(file)) {
        leftovers.add(asQuotation(fence));
      } else if (edited.isEmpty() || !file.before().exists()) {
        tree.apply(fence);
      } else if (!file.versions().before().strip().equals(fence.text().strip())) {
        throw Edit.refused(asQuotation(fence).refusal());
      }
    }
    leftovers.forEach(new LeftoverCheck(tree)::requireHarmless);
    return new ChangeSet(tree.changes());
  }

  /// The paths that an answer names, whether or not its edits fit.
  public static List<String> pathsIn(String answer, EditRoot editRoot) {
    return new Diagnostics()
            .attempt(() -> EditParser.parse(answer, editRoot::hasFile).edits())
            .orElse(List.of())
            .stream()
            .map(Edit::path)
            .distinct()
            .toList();
  }

  public List<String> paths() {
    return changes.stream().map(change -> change.path().toString()).toList();
  }

  public String diff() {
    return changes.stream().map(FileChange::diff).collect(joining());
  }

  /// The number of lines that are added or removed.
  public long size() {
    return changes.stream().mapToLong(FileChange::size).sum();
  }

  /// Writes the files under a root, which may be a copy of the one that they were read from.
  public void writeTo(Path root) {
    changes.forEach(change -> change.writeTo(root));
  }

  List<FileChange> changes() {
    return changes;
  }

  /// Beside edits in another form, a fence under the name of a file may only be quoting it.
  private static Leftover asQuotation(Edit.Overwrite fence) {
    return new Leftover.Snippet(
        List.of(fence.path()),
        fence.text().lines().toList(),
        "it is unclear whether the fence under "
            + fence.path()
            + " is meant to replace that file; use one form for all edits");
  }
}
