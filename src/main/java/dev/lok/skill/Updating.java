package dev.lok.skill;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.skill.content.Change;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.Merge;
import dev.lok.skill.source.Origin;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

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
          receipts.add(update(holding, pin, pin.origin(), revision, linker));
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
    Pin pin = requireNonNull(holding.pin());
    Content own = library.installed(holding).content();
    if (!own.digest().equals(pin.upstream())) {
      return true;
    }
    Content theirs = new Originals(library).upstream(pin);
    return !library.installed(holding).against(theirs).executables().equals(theirs.executables());
  }

  /// For one skill that has a source.
  public Receipt updateSkill(String name) throws InterruptedException {
    try (var revision = new Revision(library, dryRun)) {
      Holding holding = revision.holdings(List.of(name)).getFirst();
      Receipt receipt =
          update(
              holding,
              requireNonNull(holding.pin()),
              requireNonNull(holding.origin()),
              revision,
              new Linker(revision, Reach.EXISTING));
      revision.commit();
      return receipt;
    }
  }

  private Receipt update(Holding holding, Pin pin, Origin origin, Revision revision, Linker linker)
      throws InterruptedException {
    var originals = new Originals(library);
    boolean isBehind = library.isBehind(holding);
    // Files that are missing or behind hold no edits but those that the lock has accepted.
    boolean hasOwnFiles = holding.isPresent() && !isBehind;
    Pin start = hasOwnFiles ? originals.ancestor(holding, pin) : pin;
    Originals.Latest latest;
    Optional<Content> edited;
    boolean isNew;
    try {
      latest = originals.latest(pin, origin);
      isNew = originals.differs(holding, pin, latest.content());
      boolean isPristine =
          hasOwnFiles
              ? library.installed(holding).digest().equals(pin.upstream())
              : !pin.hasAcceptedEdits();
      boolean isCurrent = !isNew && !isBehind && start.upstream().equals(pin.upstream());
      if (isCurrent && (isPristine || !force)) {
        return Receipt.of(holding, Receipt.State.OK);
      }
      edited =
          isPristine || force
              ? Optional.empty()
              : Optional.of(
                  hasOwnFiles ? library.installed(holding).content() : originals.locked(pin));
    } catch (DiagnosticException e) {
      return Receipt.failed(holding, e);
    }
    Content theirs = latest.content();
    Optional<Content> base = base(library, holding, start);
    Screening screening = isNew ? Screening.of(holding, theirs, base) : Screening.skipped(holding);
    if (!acceptRisk && screening.blocksUnder(library.policy())) {
      return screening.blocked();
    }
    Merge merge =
        edited
            .map(ours -> Merge.of(base.orElse(new Content(new TreeMap<>())), ours, theirs))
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
    if (hasOwnFiles && !library.installed(holding).digest().equals(pin.upstream())) {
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
    try {
      return Optional.of(
          library.installed(holding).digest().equals(pin.upstream())
              ? library.installed(holding).content()
              : new Originals(library).upstream(pin));
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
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
