package dev.lok.skill;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Folders;
import dev.lok.git.Mirror;
import dev.lok.skill.content.Content;
import dev.lok.skill.store.Pin;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// Makes the store hold exactly what the lock says. It never writes the lock.
public record Installing(Library library, Reach reach, boolean acceptRisk) {
  public List<Receipt> install(List<String> names) throws InterruptedException {
    Path peers = library.shelf().root().resolve(PeerLock.NAME);
    if (!Files.exists(library.shelf().lockFile()) && Files.exists(peers)) {
      return new PeerLock(library, peers).importAll(new Adding(library, reach, acceptRisk, false));
    }
    Mirror.warmUp();
    library.requireLock();
    try (var revision = new Revision(library, false)) {
      var linker = new Linker(revision, reach);
      var receipts = new ArrayList<Receipt>();
      for (Holding holding : revision.holdings(names)) {
        if (holding.pin() != null) {
          receipts.add(install(holding, holding.pin(), revision, linker));
        }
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
    Content content;
    try {
      InstalledFiles installed = library.installed(holding);
      boolean isLocked =
          installed.digest().equals(pin.sha256())
              && library.placements().modesHold(holding.place())
              && !hasMovedOn(holding, pin);
      if (isLocked && installed.isExact()) {
        revision.placed(pin, installed::content);
        return Receipt.of(holding, Receipt.State.OK)
            .seenBy(linker.linkOrWarn(holding, pin.sha256(), installed::content));
      }
      content = isLocked ? installed.content() : new Originals(library).locked(pin);
    } catch (DiagnosticException e) {
      return Receipt.failed(holding, e);
    }
    if (Folders.isTaken(holding.place()) && !isRestorable(holding, pin)) {
      revision.backUp(holding.place());
    }
    revision.write(holding, content);
    return Receipt.of(holding, Receipt.State.INSTALLED)
        .seenBy(linker.linkOrWarn(holding, pin.sha256(), () -> content));
  }
}
