package dev.lok.edit;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.edit.parse.Edit;
import dev.lok.edit.parse.EditParser;
import dev.lok.edit.parse.Leftover;
import dev.lok.git.FileDiff;
import dev.lok.json.Json;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/// What an answer's edits or an agent's work would make of the files. Working it out writes
/// nothing.
public final class ChangeSet {
  public static final ChangeSet EMPTY = new ChangeSet(List.of(), List.of());

  private static final int VERSION = 1;

  private final List<FileChange> changes;

  /// The folders that go if the deletions leave them without files.
  private final List<Path> vacated;

  private ChangeSet(List<FileChange> changes, List<Path> vacated) {
    this.changes = changes;
    this.vacated = vacated;
  }

  public static ChangeSet of(List<FileChange> changes) {
    return new ChangeSet(changes.stream().filter(FileChange::changesAnything).toList(), List.of());
  }

  public static ChangeSet fromJson(Json json) {
    if (!json.get("version").equals(Json.of(VERSION))) {
      throw Diagnostic.error("the saved changes are damaged, or from a newer lok")
          .help("upgrade lok")
          .failure();
    }
    return of(json.get("files").items().stream().map(FileChange::of).toList());
  }

  public Json toJson() {
    return Json.object()
        .with("version", VERSION)
        .with("files", Json.array(changes, FileChange::toJson));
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
    return new ChangeSet(tree.changes(), List.of());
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

  /// The paths that existed before, and are changed or deleted.
  public List<String> existingPaths() {
    return changes.stream()
        .filter(change -> change.before().exists())
        .map(change -> change.path().toString())
        .toList();
  }

  public List<String> deletedPaths() {
    return changes.stream()
        .filter(change -> !change.after().exists())
        .map(change -> change.path().toString())
        .toList();
  }

  /// The paths that `other` also changes, but to a different content.
  public List<String> pathsUnlikeIn(ChangeSet other) {
    Map<Path, FileState> theirs =
        other.changes.stream().collect(toMap(FileChange::path, FileChange::after));
    return changes.stream()
        .filter(
            change ->
                !change.after().hasSameContent(theirs.getOrDefault(change.path(), change.after())))
        .map(change -> change.path().toString())
        .toList();
  }

  /// Returns the changes to all other paths.
  public ChangeSet without(Predicate<String> paths) {
    return new ChangeSet(
        changes.stream().filter(change -> !paths.test(change.path().toString())).toList(), vacated);
  }

  public boolean isEmpty() {
    return changes.isEmpty();
  }

  /// Returns these changes merged three ways with the files as they are now. It throws a
  /// `DiagnosticException` that names the conflicts, or a path that edits may not touch.
  public ChangeSet mergedInto(EditRoot editRoot) {
    var merge = new ThreeWayMerge(editRoot.root(), changes);
    return new ChangeSet(of(merge.result()).changes, merge.vacatedFolders(editRoot.directory()));
  }

  /// As [#mergedInto], but the result also takes back the edits of some checkpoints. Both happen in
  /// one set of changes, so that a conflict in either changes nothing.
  public ChangeSet mergedInPlaceOf(List<Checkpoint> oldestFirst, EditRoot editRoot) {
    return of(ThreeWayMerge.onTopOf(Undo.plan(oldestFirst), changes)).mergedInto(editRoot);
  }

  /// The number of lines that are added.
  public long added() {
    return changes.stream().mapToLong(change -> change.lines("+")).sum();
  }

  /// The number of lines that are removed.
  public long removed() {
    return changes.stream().mapToLong(change -> change.lines("-")).sum();
  }

  public String diff() {
    return changes.stream().map(FileChange::diff).collect(joining());
  }

  /// Returns the diff file by file, for a view that lays it out.
  public List<FileDiff> fileDiffs() {
    return changes.stream().map(FileChange::fileDiff).toList();
  }

  /// The number of lines that are added or removed.
  public long size() {
    return changes.stream().mapToLong(FileChange::size).sum();
  }

  /// Writes the files under a root, which may be a copy of the one that they were read from.
  public void writeTo(Path root) {
    // Deleting comes first, because a file may take the place of a folder, or the reverse.
    changes.stream().filter(each -> !each.after().exists()).forEach(each -> each.writeTo(root));
    for (Path folder : vacated) {
      if (Files.isDirectory(root.resolve(folder), LinkOption.NOFOLLOW_LINKS)) {
        var _ = root.resolve(folder).toFile().delete();
      }
    }
    changes.stream().filter(each -> each.after().exists()).forEach(each -> each.writeTo(root));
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
