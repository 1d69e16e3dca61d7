package dev.lok.skill;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.skill.content.Change;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.Merge;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.source.Origin;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// Brings skills up to what their sources have now, and keeps local edits. One that fails does not
/// stop the others.
///
/// @param force whether local edits give way to the source's files, after a backup
public record Updating(Library library, boolean force, boolean acceptRisk, boolean dryRun) {
  /// Says what an update would change, and changes nothing.
  public static List<Receipt> outdated(Library library, List<String> names)
      throws InterruptedException {
    library.requireLock();
    var originals = new Originals(library);
    var receipts = new ArrayList<Receipt>();
    for (Holding holding : library.named(names)) {
      Pin pin = holding.pin();
      try {
        if (pin != null && pin.origin() != null) {
          Content latest = originals.latest(pin, pin.origin()).content();
          receipts.add(
              originals.differs(holding, pin, latest)
                  ? Receipt.of(holding, Receipt.State.OUTDATED)
                      .changing(changes(base(library, holding, pin), latest))
                  : Receipt.of(holding, Receipt.State.OK));
        }
      } catch (DiagnosticException e) {
        receipts.add(Receipt.failed(holding, e));
      }
    }
    return receipts;
  }

  public List<Receipt> update(List<String> names) throws InterruptedException {
    library.requireLock();
    try (var revision = new Revision(library, dryRun)) {
      var linker = new Linker(revision, Reach.EXISTING);
      var receipts = new ArrayList<Receipt>();
      for (Holding holding : revision.holdings(names)) {
        Pin pin = holding.pin();
        if (pin != null && pin.origin() != null) {
          receipts.add(update(holding, revision, linker, null));
        } else if (!names.isEmpty()) {
          receipts.add(
              Receipt.failed(
                  holding,
                  Diagnostic.error("`" + holding.name() + "` has no source to update from")
                      .failure()));
        }
      }
      revision.commit();
      return receipts;
    }
  }

  /// Whether an installed skill differs from what its source had, in bytes or in modes.
  public boolean hasEdits(Holding holding) throws InterruptedException {
    Content upstream = new Originals(library).upstream(requireNonNull(holding.pin()));
    return !Overlap.isSame(library.installed(holding).against(upstream), upstream);
  }

  /// Updates one skill that has a source, so that its edits can be published next. Unlike
  /// [#update], it changes nothing unless it is certain what the files stem from.
  ///
  /// @param isSent tells the digests of versions that this user has proposed
  public Receipt updateBeforePublishing(String name, Predicate<String> isSent)
      throws InterruptedException {
    try (var revision = new Revision(library, dryRun)) {
      Holding holding = revision.holdings(List.of(name)).getFirst();
      Receipt receipt = update(holding, revision, new Linker(revision, Reach.EXISTING), isSent);
      revision.commit();
      return receipt;
    }
  }

  /// `isSent` is null unless the edits are published next.
  private Receipt update(
      Holding holding, Revision revision, Linker linker, @Nullable Predicate<String> isSent)
      throws InterruptedException {
    Optional<UpdatePlanner.Sides> sides;
    try {
      sides = new UpdatePlanner(revision, force, isSent).sides(holding);
    } catch (DiagnosticException e) {
      return Receipt.failed(holding, e);
    }
    if (sides.isEmpty()) {
      return Receipt.of(holding, Receipt.State.OK);
    }
    MergeBase base = sides.get().base();
    if (isSent == null) {
      return merge(holding, sides.get(), revision, linker);
    } else if (!base.isCertain()) {
      return Receipt.of(holding, Receipt.State.CONFLICT).because(base.refusal(holding));
    }
    Receipt receipt = merge(holding, sides.get(), revision, linker);
    return receipt.state() != Receipt.State.CONFLICT
        ? receipt
        : receipt.because(
            receipt
                .problems()
                .getFirst()
                .help(
                    "both sides are as they were; `lok skill diff "
                        + holding.name()
                        + "` shows them\nto take the team's, run `lok skill update --force "
                        + holding.name()
                        + "`, which backs yours up\nto keep yours, or one that you merge by hand, run `lok skill publish --force "
                        + holding.name()
                        + "`"));
  }

  private Receipt merge(
      Holding holding, UpdatePlanner.Sides sides, Revision revision, Linker linker) {
    Pin pin = requireNonNull(holding.pin());
    Origin origin = requireNonNull(pin.origin());
    Originals.Latest latest = sides.latest();
    boolean isNew = sides.isNew();
    Optional<Content> edited = sides.edited();
    Content theirs = latest.content();
    Optional<Content> base = sides.base().files();
    Screening screening = isNew ? Screening.of(holding, theirs, base) : Screening.skipped(holding);
    if (!acceptRisk && screening.blocksUnder(library.policy())) {
      return screening.blocked();
    }
    Merge merge =
        edited
            .map(ours -> Merge.of(base.orElse(Content.NONE), ours, theirs))
            .orElse(new Merge(theirs, List.of()));
    if (!merge.conflicts().isEmpty()) {
      return conflict(holding, merge, base.isPresent());
    }
    Content result = merge.content();
    boolean keepsAccepted =
        pin.hasAcceptedEdits()
            && edited.filter(ours -> ours.digest().equals(pin.sha256())).isPresent();
    var moved =
        new Pin(
            pin.kind(),
            pin.name(),
            isNew ? latest.origin() : origin,
            (keepsAccepted ? result : theirs).digest(),
            theirs.digest());
    if (!sides.base().isCertain()) {
      library.observer().warn(sides.base().warning(holding));
    }
    if (sides.needsBackup() || (holding.isPresent() && !sides.base().isCertain())) {
      revision.backUp(holding.place());
    }
    if (origin.commit() == null) {
      revision.remember(theirs);
    }
    if (moved.hasAcceptedEdits()) {
      revision.remember(result);
    }
    revision.write(Holding.of(moved, library.shelf()), result);
    revision.pin(moved);
    var _ = linker.linkOrWarn(holding, result.digest(), () -> result);
    return Receipt.of(
            Holding.of(moved, library.shelf()),
            edited.isPresent() ? Receipt.State.MERGED : Receipt.State.UPDATED)
        .changing(changes(base, theirs))
        .scanned(screening.hazards());
  }

  /// The files that the update starts from, if they can still be had.
  private static Optional<Content> base(Library library, Holding holding, Pin pin)
      throws InterruptedException {
    return library.installed(holding).digest().equals(pin.upstream())
        ? Optional.of(library.installed(holding).content())
        : new Originals(library).ifAvailable(pin);
  }

  private static List<Change> changes(Optional<Content> base, Content theirs) {
    return base.map(files -> theirs.manifest().changesSince(files.manifest())).orElse(List.of());
  }

  private static Receipt conflict(Holding holding, Merge merge, boolean hasBase) {
    String where =
        merge.conflicts().stream()
            .map(path -> path.isEmpty() ? holding.folder() : path)
            .collect(joining(", "));
    return Receipt.of(holding, Receipt.State.CONFLICT)
        .because(
            Diagnostic.error(
                    "your edits to `"
                        + holding.name()
                        + "` "
                        + (hasBase
                            ? "conflict with the update"
                            : "cannot be merged, since the files that they started from are gone")
                        + ": "
                        + where)
                .help(
                    "it is left as it was; `lok skill diff` shows both sides, and `lok skill update --force` backs yours up and takes the source's"));
  }
}
