package dev.lok.skill.store;

import dev.lok.skill.source.LockedSource;
import org.jspecify.annotations.Nullable;

/// One entry of the lock.
///
/// @param origin null for files that have no source but the project itself
/// @param sha256 the digest of the files that belong
/// @param upstream the digest of the files as the source has them; it differs once edits are
///   accepted
public record LockEntry(
    Kind kind, String name, @Nullable LockedSource origin, String sha256, String upstream) {
  /// What is locked.
  public enum Kind {
    SKILL,
    WORKFLOW
  }

  public LockEntry accepting(String digest) {
    return new LockEntry(kind, name, origin, digest, origin == null ? digest : upstream);
  }

  public boolean hasAcceptedEdits() {
    return !sha256.equals(upstream);
  }
}
