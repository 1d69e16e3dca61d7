package dev.lok.skill.store;

import dev.lok.skill.source.LockedSource;
import org.jspecify.annotations.Nullable;

/// One entry of `lok.lock`.
///
/// @param origin the source, or null for files that exist only in the project
/// @param sha256 the digest of the files that should be installed
/// @param upstream the digest of the source's files, which differs from `sha256` after edits are
///   accepted
public record LockEntry(
    Kind kind, String name, @Nullable LockedSource origin, String sha256, String upstream) {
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
