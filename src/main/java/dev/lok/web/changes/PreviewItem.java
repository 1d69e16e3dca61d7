package dev.lok.web.changes;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What one command of a preview would do to one skill.
///
/// @param name the name by which the batch reaches it. Items with the same one change together.
/// @param place its folder in the store, or null if the operation failed before it found one
/// @param facts what its card shows
/// @param edits the user's edits, if the change merges them, replaces them or conflicts with them
record PreviewItem(
    Batch batch,
    String name,
    String title,
    Status status,
    @Nullable Path place,
    String fingerprint,
    Json.Obj facts,
    List<Diagnostic> problems,
    StoredDiff diff,
    StoredDiff edits) {
  /// The states, in the order in which the page lists them.
  enum Status {
    RISKY,
    REFUSED,
    READY,
    UNCHANGED
  }

  static PreviewItem refused(Batch batch, String name, String title, List<Diagnostic> problems) {
    return new PreviewItem(
        batch,
        name,
        title,
        Status.REFUSED,
        null,
        "",
        Json.object(),
        problems,
        StoredDiff.NONE,
        StoredDiff.NONE);
  }

  PreviewItem refusedFor(Diagnostic reason) {
    return new PreviewItem(
        batch,
        name,
        title,
        Status.REFUSED,
        place,
        fingerprint,
        facts,
        List.of(reason),
        diff,
        edits);
  }

  boolean changes() {
    return status == Status.READY || status == Status.RISKY;
  }
}
