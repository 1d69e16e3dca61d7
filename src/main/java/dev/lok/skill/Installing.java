package dev.lok.skill;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Folders;
import dev.lok.git.Mirror;
import dev.lok.skill.content.Content;
import dev.lok.skill.store.Pin;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// Makes the store hold exactly what the lock says. It writes the lock only to finish a merge.
public record Installing(Library library, Reach reach, boolean acceptRisk) {
  public List<Receipt> install(List<String> names) throws InterruptedException {
    library.mendTextLinks();
    Path peers = library.shelf().root().resolve(PeerLock.NAME);
    if (!Files.exists(library.shelf().lockFile()) && Files.exists(peers)) {
      return new PeerLock(library, peers).importAll(new Adding(library, reach, acceptRisk, false));
    }
    Mirror.warmUp();
    library.requireLock();
    new LockMerging(library).settle();
    try (var revision = new Revision(library, false)) {
      var linker = new Linker(revision, reach);
      var receipts = new ArrayList<Receipt>();
      for (Holding holding : revision.holdings(names)) {
        if (holding.pin() != null) {
          try {
            receipts.add(install(holding, holding.pin(), revision, linker));
          } catch (DiagnosticException e) {
            if (!library.mayWrite(requireNonNull(holding.place().getParent()))) {
              throw e; // That is no fault of one skill, and only --trust lifts it.
            }
            receipts.add(Receipt.failed(holding, e));
          }
        }
      }
      if (names.isEmpty()) {
        receipts.addAll(new Pruning(revision).prune());
      }
      revision.commit();
      return receipts;
    }
  }

  /// A new commit with the same hash is locked only when the files' modes have changed.
  private boolean hasMovedOn(Holding holding, Pin pin) {
    return !library.placements().has(holding.place(), pin)
        && library
            .placements()
            .at(holding.place())
            .filter(old -> old.sha256().equals(pin.sha256()))
            .isPresent()
        && pin.origin() != null
        && !pin.hasAcceptedEdits();
  }

  /// Whether a source still has the files that are there now.
  private boolean isRestorable(Holding holding, Pin pin) {
    return library.installed(holding).digest().equals(pin.sha256())
        || (library.isBehind(holding)
            && library
                .placements()
                .at(holding.place())
                .filter(old -> old.origin() != null && !old.hasAcceptedEdits())
                .isPresent());
  }

  private Receipt install(Holding holding, Pin pin, Revision revision, Linker linker)
      throws InterruptedException {
    InstalledFiles installed = library.installed(holding);
    boolean isLocked =
        installed.digest().equals(pin.sha256())
            && library.placements().modesHold(holding.place())
            && !hasMovedOn(holding, pin);
    if (isLocked && installed.isExact()) {
      revision.placed(pin, installed::content);
      // No source has these files, so only this copy can replace a damaged one in the cache.
      if ((pin.origin() == null || pin.hasAcceptedEdits())
          && library.cache().isDamaged(pin.sha256())) {
        revision.remember(installed.content());
      }
      return Receipt.of(holding, Receipt.State.OK)
          .seenBy(linker.linkOrWarn(holding, pin.sha256(), installed::content));
    }
    Content content = isLocked ? installed.content() : new Originals(library).locked(pin);
    if (Folders.isTaken(holding.place()) && !isRestorable(holding, pin)) {
      revision.backUp(holding.place());
    }
    revision.write(holding, content);
    return Receipt.of(holding, Receipt.State.INSTALLED)
        .seenBy(linker.linkOrWarn(holding, pin.sha256(), () -> content));
  }
}
