package dev.lok.edit;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.edit.parse.Edit;
import dev.lok.edit.parse.Leftover;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// Refuses an answer unless each [Leftover] only repeats what the files hold or the edits do.
final class LeftoverCheck {
  private final DraftTree tree;
  private final Map<Path, TextBuffer> edited;

  /// @param tree has had all the edits
  LeftoverCheck(DraftTree tree) {
    this.tree = tree;
    this.edited = tree.drafts();
  }

  void requireHarmless(Leftover leftover) {
    boolean isHarmless =
        switch (leftover) {
          case Leftover.Snippet snippet ->
              filesFor(snippet).map(TextBuffer::versions).anyMatch(snippet::quotes);
          case Leftover.BareHunks hunks ->
              hunks.areMadeIn(edited.values().stream().map(TextBuffer::versions).toList());
          case Leftover.Removal removal ->
              new Diagnostics()
                  .attempt(() -> tree.entry(removal.path())).stream().noneMatch(TextBuffer::exists);
        };
    if (!isHarmless) {
      throw Edit.refused(leftover.refusal());
    }
  }

  /// The files that a snippet may be quoting. One under the name of a missing file is that file's
  /// text, however much it resembles another.
  private Stream<TextBuffer> filesFor(Leftover.Snippet snippet) {
    if (snippet.paths().stream().anyMatch(path -> isLikelyFile(path) && named(path).isEmpty())) {
      return Stream.empty();
    }
    List<TextBuffer> named =
        snippet.paths().stream().flatMap(path -> named(path).stream()).toList();
    return named.isEmpty() ? edited.values().stream() : named.stream();
  }

  /// Prose often gives only the last part of an edited file's path.
  private List<TextBuffer> named(String path) {
    return Stream.concat(
            new Diagnostics().attempt(() -> tree.file(path)).stream(),
            edited.entrySet().stream()
                .filter(file -> ("/" + file.getKey()).endsWith("/" + path))
                .map(Map.Entry::getValue))
        .filter(file -> file.exists() || file.before().exists())
        .toList();
  }

  /// A word such as `os.path` has the shape of a path too, but not an edited file's extension.
  private boolean isLikelyFile(String path) {
    String extension = path.substring(Math.max(0, path.lastIndexOf('.')));
    return path.contains("/")
        || edited.keySet().stream().anyMatch(file -> file.toString().endsWith(extension));
  }
}
