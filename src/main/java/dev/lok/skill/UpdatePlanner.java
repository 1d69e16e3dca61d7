package dev.lok.skill;

import static java.util.Objects.requireNonNull;

import dev.lok.skill.content.Content;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.source.Origin;
import dev.lok.skill.store.Pin;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// Works out what the update of one skill has to merge. Where that is nothing, it notes on this
/// machine that the files are current.
///
/// @param force whether local edits give way
/// @param isSent tells the digests that this user has proposed; null unless edits are published
///   next
record UpdatePlanner(Revision revision, boolean force, @Nullable Predicate<String> isSent) {
  /// What an update has to bring together.
  ///
  /// @param edited the files whose edits are to be kept
  /// @param isNew whether the source has moved on from the lock
  /// @param needsBackup whether the installed files may be in no source
  record Sides(
      MergeBase base,
      Optional<Content> edited,
      Originals.Latest latest,
      boolean isNew,
      boolean needsBackup) {}

  /// Nothing if there is nothing to do.
  Optional<Sides> sides(Holding holding) throws InterruptedException {
    Library library = revision.library();
    var originals = new Originals(library);
    Pin pin = requireNonNull(holding.pin());
    Originals.Latest latest = originals.latest(pin, requireNonNull(pin.origin()));
    boolean isNew = originals.differs(holding, pin, latest.content());
    // Files that are missing or behind hold no edits but those that a lock has accepted.
    boolean wasAccepted =
        library
            .placements()
            .at(holding.place())
            .filter(placed -> placed.origin() == null || placed.hasAcceptedEdits())
            .isPresent();
    boolean isBehind = library.isBehind(holding) && (!wasAccepted || pin.hasAcceptedEdits());
    if (!holding.isPresent() && !isNew && !(force && pin.hasAcceptedEdits())) {
      return Optional.empty();
    } else if (!holding.isPresent() || isBehind) {
      return Optional.of(
          new Sides(
              lockedBase(holding, originals.ifAvailable(pin), latest, isNew || isBehind),
              pin.hasAcceptedEdits() && !force
                  ? Optional.of(originals.locked(pin))
                  : Optional.empty(),
              latest,
              isNew,
              isBehind && wasAccepted));
    }
    InstalledFiles installed = library.installed(holding);
    Content own = installed.content();
    boolean isLatest = Overlap.isSame(installed.against(latest.content()), latest.content());
    if (isLatest && !isNew) {
      revision.placed(pin, latest::content);
      return Optional.empty();
    }
    Optional<Content> locked = originals.ifAvailable(pin);
    boolean isPristine =
        own.digest().equals(pin.upstream())
            && locked.stream().allMatch(files -> Overlap.isSame(installed.against(files), files));
    if (isLatest || isPristine || force) {
      Optional<Content> start = isPristine ? Optional.of(own) : locked;
      return Optional.of(
          new Sides(
              lockedBase(holding, start, latest, isNew && !isLatest),
              Optional.empty(),
              latest,
              isNew,
              !isLatest && !isPristine));
    }
    MergeBase base =
        isSent == null
            ? MergeBaseFinder.findCheaply(library, holding, latest.origin())
            : MergeBaseFinder.find(library, holding, latest.origin(), isSent);
    if (!isNew && base.is(latest.content())) {
      revision.placed(pin, latest::content);
      return Optional.empty();
    }
    Content edited = base.files().map(installed::against).orElse(own);
    return Optional.of(new Sides(base, Optional.of(edited), latest, isNew, true));
  }

  /// The locked version as the base, where there are no edits to place.
  private MergeBase lockedBase(
      Holding holding, Optional<Content> files, Originals.Latest latest, boolean isReplaced)
      throws InterruptedException {
    return isReplaced && isRewritten(holding, latest.origin())
        ? new MergeBase(files, MergeBase.Certainty.REWRITTEN)
        : MergeBase.certain(files);
  }

  /// Whether the installed version is gone from the source's history, so that no one can get it
  /// back. A mere update fetches no history to find that out.
  private boolean isRewritten(Holding holding, Origin tip) throws InterruptedException {
    Library library = revision.library();
    Pin pin =
        library
            .placements()
            .at(holding.place())
            .filter(
                placed -> placed.origin() != null && placed.origin().source().equals(tip.source()))
            .filter(_ -> library.isBehind(holding))
            .orElse(requireNonNull(holding.pin()));
    String installed = requireNonNull(pin.origin()).commit();
    return tip.commit() != null
        && (isSent != null || library.sources().keepsHistory(tip))
        && library.sources().history(tip).stream()
            .noneMatch(commit -> commit.id().equals(installed))
        && new VersionHistory(library, holding, tip).numberOf(pin) < 0;
  }
}
