package dev.lok.skill.ops;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.Linker;
import dev.lok.skill.LockedFileFetcher;
import dev.lok.skill.OperationResult;
import dev.lok.skill.ScanVerdict;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Change;
import dev.lok.skill.content.Merge;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.history.MergeBase;
import dev.lok.skill.ops.ChangeReview.Planned;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// Updates skills to what their sources have now, and keeps local edits. A skill that fails does
/// not stop the others.
///
/// @param force whether to back up local edits and replace them with the source's files
public record UpdateOperation(
    SkillLibrary library, boolean force, boolean acceptRisk, boolean dryRun, ChangeReview review) {
  public UpdateOperation(SkillLibrary library, boolean force, boolean acceptRisk, boolean dryRun) {
    this(library, force, acceptRisk, dryRun, ChangeReview.NONE);
  }

  /// Says what an update would change, and changes nothing.
  public static List<OperationResult> outdated(SkillLibrary library, List<String> names)
      throws InterruptedException {
    library.requireLock();
    var lockedFiles = new LockedFileFetcher(library);
    var results = new ArrayList<OperationResult>();
    for (LibraryEntry entry : library.named(names)) {
      LockEntry lockEntry = entry.lockEntry();
      try {
        if (entry.isLive()) {
          results.add(VerifyOperation.ofLive(entry, library));
        } else if (lockEntry != null && lockEntry.origin() != null) {
          SkillFiles latest = lockedFiles.latest(lockEntry, lockEntry.origin()).content();
          results.add(
              lockedFiles.differs(entry, lockEntry, latest)
                  ? OperationResult.of(entry, OperationResult.State.OUTDATED)
                      .changing(changes(base(library, entry, lockEntry), latest))
                  : OperationResult.of(entry, OperationResult.State.OK));
        }
      } catch (DiagnosticException e) {
        results.add(OperationResult.failed(entry, e));
      }
    }
    return results;
  }

  public List<OperationResult> update(List<String> names) throws InterruptedException {
    library.requireLock();
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      var linker = new Linker(transaction, LinkOptions.EXISTING);
      var results = new ArrayList<OperationResult>();
      for (LibraryEntry entry : transaction.entries(names)) {
        LockEntry lockEntry = entry.lockEntry();
        if (lockEntry != null && lockEntry.origin() != null) {
          Planned change = update(entry, transaction, linker, null);
          review.check(change, transaction);
          results.add(change.result());
        } else if (!names.isEmpty()) {
          results.add(
              OperationResult.failed(
                  entry,
                  Diagnostic.error("`" + entry.name() + "` has no source to update from")
                      .failure()));
        }
      }
      transaction.commit();
      return results;
    }
  }

  /// Whether an installed skill differs from what its source had, in bytes or in modes.
  public boolean hasEdits(LibraryEntry entry) throws InterruptedException {
    SkillFiles upstream =
        new LockedFileFetcher(library).upstream(requireNonNull(entry.lockEntry()));
    return !Overlap.isSame(library.installed(entry).against(upstream), upstream);
  }

  /// Updates one skill that has a source, so that its edits can be published next. Unlike
  /// [#update], this changes nothing unless the merge base is certain.
  ///
  /// @param isSent whether this user has submitted the version with a given digest
  public OperationResult updateBeforePublishing(String name, Predicate<String> isSent)
      throws InterruptedException {
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      LibraryEntry entry = transaction.entries(List.of(name)).getFirst();
      OperationResult operationResult =
          update(entry, transaction, new Linker(transaction, LinkOptions.EXISTING), isSent)
              .result();
      transaction.commit();
      return operationResult;
    }
  }

  /// `isSent` is null unless the edits are published next.
  private Planned update(
      LibraryEntry entry,
      LibraryTransaction transaction,
      Linker linker,
      @Nullable Predicate<String> isSent)
      throws InterruptedException {
    if (entry.isLive()) {
      return Planned.of(entry, VerifyOperation.ofLive(entry, library));
    }
    if (library.liveLink(entry.place()).isInPlace()) {
      // The files are still those of a live folder.
      return Planned.of(entry, VerifyOperation.notInstalled(entry));
    }
    Optional<UpdatePlanner.Sides> sides;
    try {
      sides = new UpdatePlanner(transaction, force, isSent).sides(entry);
    } catch (DiagnosticException e) {
      return Planned.of(entry, OperationResult.failed(entry, e));
    }
    if (sides.isEmpty()) {
      return Planned.of(entry, OperationResult.of(entry, OperationResult.State.OK));
    }
    MergeBase base = sides.get().base();
    if (isSent == null) {
      return merge(entry, sides.get(), transaction, linker);
    } else if (!base.isCertain()) {
      return Planned.of(
          entry,
          OperationResult.of(entry, OperationResult.State.CONFLICT).because(base.refusal(entry)));
    }
    return Planned.of(
        entry, withHelpForPublishing(merge(entry, sides.get(), transaction, linker).result()));
  }

  private static OperationResult withHelpForPublishing(OperationResult operationResult) {
    LibraryEntry entry = operationResult.entry();
    return operationResult.state() != OperationResult.State.CONFLICT
        ? operationResult
        : operationResult.because(
            operationResult
                .problems()
                .getFirst()
                .help(
                    "both sides are as they were; `lok skill diff "
                        + entry.name()
                        + "` shows them\nto take the team's, run `lok skill update --force "
                        + entry.name()
                        + "`, which backs yours up\nto keep yours, or one that you merge by hand, run `lok skill publish --force "
                        + entry.name()
                        + "`"));
  }

  private Planned merge(
      LibraryEntry entry,
      UpdatePlanner.Sides sides,
      LibraryTransaction transaction,
      Linker linker) {
    LockEntry lockEntry = requireNonNull(entry.lockEntry());
    LockedSource origin = requireNonNull(lockEntry.origin());
    LockedFileFetcher.Latest latest = sides.latest();
    boolean isNew = sides.isNew();
    Optional<SkillFiles> edited = sides.edited();
    SkillFiles theirs = latest.content();
    Optional<SkillFiles> base = sides.base().files();
    ScanVerdict verdict = isNew ? ScanVerdict.of(entry, theirs, base) : ScanVerdict.skipped(entry);
    if (!acceptRisk && verdict.blocksUnder(library.policy())) {
      return new Planned(entry, verdict.blocked(), latest.origin(), theirs, base);
    }
    Merge merge =
        edited
            .map(ours -> Merge.of(base.orElse(SkillFiles.NONE), ours, theirs))
            .orElse(new Merge(theirs, List.of()));
    if (!merge.conflicts().isEmpty()) {
      return new Planned(
          entry, conflict(entry, merge, base.isPresent()), latest.origin(), theirs, base);
    }
    SkillFiles result = merge.content();
    boolean keepsAccepted =
        lockEntry.hasAcceptedEdits()
            && edited.filter(ours -> ours.digest().equals(lockEntry.sha256())).isPresent();
    var moved =
        new LockEntry(
                lockEntry.kind(),
                lockEntry.name(),
                isNew ? latest.origin() : origin,
                (keepsAccepted ? result : theirs).digest(),
                theirs.digest())
            .choosing(lockEntry.agents());
    if (!sides.base().isCertain()) {
      library.listener().warn(sides.base().warning(entry));
    }
    if (sides.needsBackup() || (entry.isPresent() && !sides.base().isCertain())) {
      transaction.backUp(entry.place());
    }
    if (origin.commit() == null) {
      transaction.remember(theirs);
    }
    if (moved.hasAcceptedEdits()) {
      transaction.remember(result);
    }
    transaction.write(LibraryEntry.of(moved, library.paths()), result);
    transaction.pin(moved);
    var _ = linker.linkOrWarn(entry, result.digest(), () -> result);
    OperationResult updated =
        OperationResult.of(
                LibraryEntry.of(moved, library.paths()),
                edited.isPresent() ? OperationResult.State.MERGED : OperationResult.State.UPDATED)
            .changing(changes(base, theirs))
            .scanned(verdict.findings());
    return new Planned(entry, updated, latest.origin(), result, base);
  }

  /// The files that the update starts from, if they can still be had.
  private static Optional<SkillFiles> base(
      SkillLibrary library, LibraryEntry entry, LockEntry lockEntry) throws InterruptedException {
    return library.installed(entry).digest().equals(lockEntry.upstream())
        ? Optional.of(library.installed(entry).content())
        : new LockedFileFetcher(library).ifAvailable(lockEntry);
  }

  private static List<Change> changes(Optional<SkillFiles> base, SkillFiles theirs) {
    return base.map(files -> theirs.manifest().changesSince(files.manifest())).orElse(List.of());
  }

  private static OperationResult conflict(LibraryEntry entry, Merge merge, boolean hasBase) {
    String where =
        merge.conflicts().stream()
            .map(path -> path.isEmpty() ? entry.folder() : path)
            .collect(joining(", "));
    return OperationResult.of(entry, OperationResult.State.CONFLICT)
        .because(
            Diagnostic.error(
                    "your edits to `"
                        + entry.name()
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
