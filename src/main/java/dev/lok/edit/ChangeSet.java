package dev.lok.edit;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// What an answer's edits would make of the files. Working it out writes nothing.
public final class ChangeSet {
  private final List<FileChange> changes;

  private ChangeSet(List<FileChange> changes) {
    this.changes = changes;
  }

  /// Throws a `DiagnosticException` unless every edit fits.
  public static ChangeSet of(String answer, Boundary boundary) {
    List<Edit> all = EditParser.parse(answer);
    List<Edit> edits = all.stream().filter(edit -> !(edit instanceof Edit.Mention)).toList();
    for (Edit edit : all) {
      if (edit instanceof Edit.Mention mention) {
        requireNoDoubt(mention, edits, boundary);
      }
    }
    var changes = new ArrayList<FileChange>();
    byFile(edits, boundary)
        .forEach(
            (path, own) -> {
              byte[] before = FileChange.read(boundary.root().resolve(path));
              var draft = new Draft(path.toString(), before);
              own.forEach(draft::apply);
              byte[] after = draft.bytes();
              if (!Arrays.equals(before, after)) {
                changes.add(FileChange.of(boundary.root(), path, before, after));
              }
            });
    return new ChangeSet(changes);
  }

  /// The paths that an answer names, whether or not its edits fit.
  public static List<String> pathsIn(String answer) {
    return new Diagnostics()
        .attempt(() -> EditParser.parse(answer)).orElse(List.of()).stream()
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
    return diff().lines().filter(line -> line.startsWith("+") || line.startsWith("-")).count()
        - 2L * changes.size();
  }

  /// Writes the files under a root, which may be a copy of the one that they were read from.
  public void writeTo(Path root) {
    changes.forEach(change -> change.write(root, change.after()));
  }

  List<FileChange> changes() {
    return changes;
  }

  /// Refuses a fence that may be meant as the file named above it, unless that file has real edits.
  private static void requireNoDoubt(Edit.Mention mention, List<Edit> edits, Boundary boundary) {
    String path = mention.path();
    if (edits.stream().noneMatch(edit -> edit.path().endsWith(path))
        && (edits.isEmpty()
            || mention.isAnnounced()
            || Files.isRegularFile(boundary.directory().resolve(path)))) {
      throw Edit.refused(
          "it is unclear whether the fence after the mention of "
              + path
              + " is all of that file; if it is, put the path alone on the line above it");
    }
  }

  private static Map<Path, List<Edit>> byFile(List<Edit> edits, Boundary boundary) {
    boolean hasPreciseEdits = !edits.stream().allMatch(ChangeSet::isInferred);
    var byFile = new LinkedHashMap<Path, List<Edit>>();
    for (Edit edit : edits) {
      Path path = boundary.locate(edit.path());
      // Beside real edits, a fence under the name of a file that exists may only be quoting it.
      boolean mayBeQuote =
          hasPreciseEdits && isInferred(edit) && Files.exists(boundary.root().resolve(path));
      if (!mayBeQuote) {
        byFile.computeIfAbsent(path, _ -> new ArrayList<>()).add(edit);
      } else if (edits.stream()
          .noneMatch(other -> !other.equals(edit) && other.path().equals(edit.path()))) {
        throw Edit.refused(
            "it is unclear whether the fence under "
                + path
                + " is meant to replace that file; use one form for all edits");
      }
    }
    return byFile;
  }

  private static boolean isInferred(Edit edit) {
    return edit instanceof Edit.Whole whole && whole.isInferred();
  }
}
