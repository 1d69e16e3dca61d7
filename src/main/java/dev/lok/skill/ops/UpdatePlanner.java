package dev.lok.skill.ops;

import static java.util.Objects.requireNonNull;

import dev.lok.skill.InstalledFiles;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LockedFileFetcher;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.history.MergeBase;
import dev.lok.skill.history.MergeBaseFinder;
import dev.lok.skill.history.VersionHistory;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.store.LockEntry;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// Works out what the update of one skill has to merge. If there is nothing to merge, it records on
/// this machine that the files are current.
///
/// @param force whether to replace local edits
/// @param isSent whether this user has submitted the version with a given digest; null unless the
///   edits are published next
record UpdatePlanner(
    LibraryTransaction transaction, boolean force, @Nullable Predicate<String> isSent) {
  /// What an update has to bring together.
  ///
  /// @param edited the files whose edits are to be kept
  /// @param isNew whether the source has moved on from the lock
  /// @param needsBackup whether the installed files may be in no source
  record Sides(
      MergeBase base,
      Optional<SkillFiles> edited,
      LockedFileFetcher.Latest latest,
      boolean isNew,
      boolean needsBackup) {}

  /// Returns nothing if the skill needs no update.
  Optional<Sides> sides(LibraryEntry entry) throws InterruptedException {
    SkillLibrary library = transaction.library();
    var lockedFiles = new LockedFileFetcher(library);
    LockEntry lockEntry = requireNonNull(entry.lockEntry());
    LockedFileFetcher.Latest latest =
        lockedFiles.latest(lockEntry, requireNonNull(lockEntry.origin()));
    boolean isNew = lockedFiles.differs(entry, lockEntry, latest.content());
    // Files that are missing or out of date have no local edits, except those that a lock has
    // accepted.
    boolean wasAccepted =
        library
            .installRecord()
            .at(entry.place())
            .filter(placed -> placed.origin() == null || placed.hasAcceptedEdits())
            .isPresent();
    boolean isBehind = library.isBehind(entry) && (!wasAccepted || lockEntry.hasAcceptedEdits());
    if (!entry.isPresent() && !isNew && !(force && lockEntry.hasAcceptedEdits())) {
      return Optional.empty();
    } else if (!entry.isPresent() || isBehind) {
      return Optional.of(
          new Sides(
              lockedBase(entry, lockedFiles.ifAvailable(lockEntry), latest, isNew || isBehind),
              lockEntry.hasAcceptedEdits() && !force
                  ? Optional.of(lockedFiles.locked(lockEntry))
                  : Optional.empty(),
              latest,
              isNew,
              isBehind && wasAccepted));
    }
    InstalledFiles installed = library.installed(entry);
    SkillFiles own = installed.content();
    boolean isLatest = Overlap.isSame(installed.against(latest.content()), latest.content());
    if (isLatest && !isNew) {
      transaction.placed(lockEntry, latest::content);
      return Optional.empty();
    }
    Optional<SkillFiles> locked = lockedFiles.ifAvailable(lockEntry);
    boolean isPristine =
        own.digest().equals(lockEntry.upstream())
            && locked.stream().allMatch(files -> Overlap.isSame(installed.against(files), files));
    if (isLatest || isPristine || force) {
      Optional<SkillFiles> start = isPristine ? Optional.of(own) : locked;
      return Optional.of(
          new Sides(
              lockedBase(entry, start, latest, isNew && !isLatest),
              Optional.empty(),
              latest,
              isNew,
              !isLatest && !isPristine));
    }
    MergeBase base =
        isSent == null
            ? MergeBaseFinder.findCheaply(library, entry, latest.origin())
            : MergeBaseFinder.find(library, entry, latest.origin(), isSent);
    if (!isNew && base.is(latest.content())) {
      transaction.placed(lockEntry, latest::content);
      return Optional.empty();
    }
    SkillFiles edited = base.files().map(installed::against).orElse(own);
    return Optional.of(new Sides(base, Optional.of(edited), latest, isNew, true));
  }

  /// Uses the locked version as the merge base, for a skill with no local edits.
  private MergeBase lockedBase(
      LibraryEntry entry,
      Optional<SkillFiles> files,
      LockedFileFetcher.Latest latest,
      boolean isReplaced)
      throws InterruptedException {
    return isReplaced && isRewritten(entry, latest.origin())
        ? new MergeBase(files, MergeBase.Certainty.REWRITTEN)
        : MergeBase.certain(files);
  }

  /// Whether the installed version is gone from the source's history, so that nobody can get it
  /// back. An ordinary update does not fetch the history just to find that out.
  private boolean isRewritten(LibraryEntry entry, LockedSource tip) throws InterruptedException {
    SkillLibrary library = transaction.library();
    LockEntry lockEntry =
        library
            .installRecord()
            .at(entry.place())
            .filter(
                placed -> placed.origin() != null && placed.origin().source().equals(tip.source()))
            .filter(_ -> library.isBehind(entry))
            .orElse(requireNonNull(entry.lockEntry()));
    String installed = requireNonNull(lockEntry.origin()).commit();
    return tip.commit() != null
        && (isSent != null || library.sources().keepsHistory(tip))
        && library.sources().history(tip).stream()
            .noneMatch(commit -> commit.id().equals(installed))
        && new VersionHistory(library, entry, tip).numberOf(lockEntry) < 0;
  }
}
