package dev.lok.skill.ops;

import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.OperationResult;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.source.LockedSource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Sees what an operation is about to do to each entry, in a dry run too. The library is locked and
/// still unchanged at that point, so a review that throws leaves it as it was.
///
/// The lock is not re-entrant, so a review must not list the library's entries.
@FunctionalInterface
public interface ChangeReview {
  ChangeReview NONE = (_, _) -> {};

  /// What would happen to one entry.
  ///
  /// @param entry the entry before the change
  /// @param origin where the new files come from
  /// @param files the files that it would have. After a conflict, they are the source's.
  /// @param base the source's files that the installed ones started from
  record Planned(
      LibraryEntry entry,
      OperationResult result,
      @Nullable LockedSource origin,
      SkillFiles files,
      Optional<SkillFiles> base) {
    /// Returns a change that brings no new files.
    static Planned of(LibraryEntry entry, OperationResult result) {
      return new Planned(entry, result, null, SkillFiles.NONE, Optional.empty());
    }
  }

  void check(Planned change, LibraryTransaction transaction);
}
