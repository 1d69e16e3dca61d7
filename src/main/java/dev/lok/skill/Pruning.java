package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.files.Folders;
import dev.lok.git.FileHistory;
import dev.lok.skill.source.Origin;
import dev.lok.skill.store.LockFile;
import dev.lok.skill.store.Pin;
import dev.lok.skill.store.Shelf;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Removes what lok installed and the lock has dropped, and nothing else.
///
/// This machine's record says what lok installed. Where that is lost, as in a new container or a
/// renamed folder, the locks that the working tree has had say it.
final class Pruning {
  private final Revision revision;
  private final Library library;
  private final Shelf shelf;

  Pruning(Revision revision) {
    this.revision = revision;
    this.library = revision.library();
    this.shelf = library.shelf();
  }

  List<Receipt> prune() throws InterruptedException {
    List<Holding> recorded =
        library.placements().places().stream()
            .filter(place -> revision.pinAt(place) == null)
            .flatMap(
                place ->
                    library.placements().at(place).stream()
                        .map(pin -> Holding.of(pin, shelf))
                        .filter(holding -> holding.place().equals(place)))
            .toList();
    List<Holding> inferred = library.placements().isComplete() ? List.of() : inEarlierLocks();
    var receipts = new ArrayList<Receipt>();
    for (Holding holding : Stream.concat(recorded.stream(), inferred.stream()).toList()) {
      try {
        prune(holding, inferred.contains(holding)).ifPresent(receipts::add);
      } catch (DiagnosticException e) {
        receipts.add(Receipt.failed(holding, e));
      }
    }
    library.placements().markComplete();
    for (Holding gone : Verifying.strays(library)) {
      if (receipts.stream().noneMatch(done -> done.holding().place().equals(gone.place()))) {
        new Upkeep(library).unlink(gone, revision);
        receipts.add(Receipt.of(gone, Receipt.State.REMOVED));
      }
    }
    return receipts;
  }

  private Optional<Receipt> prune(Holding holding, boolean isInferred) throws InterruptedException {
    Path place = holding.place();
    boolean isThere = Folders.isTaken(place);
    Optional<String> reason = isThere ? reasonToStay(holding) : Optional.empty();
    if (reason.isPresent()) {
      library.observer().note(display(place) + " has left the lock, and stays: " + reason.get());
      library.placements().remove(place);
      return Optional.empty();
    }
    boolean needsBackup = isThere && (isInferred || !isInSource(holding));
    revision.remove(holding);
    if (needsBackup) {
      revision.backUp(place);
    }
    boolean hadLinks = new Upkeep(library).unlink(holding, revision, isInferred);
    return Optional.of(Receipt.of(holding, Receipt.State.REMOVED)).filter(_ -> isThere || hadLinks);
  }

  private Optional<String> reasonToStay(Holding holding) throws InterruptedException {
    Path place = holding.place();
    if (holding.origin() == null || Files.isSymbolicLink(place)) {
      return Optional.of("lok did not put it there.");
    }
    if (revision.holdings(List.of()).stream()
        .anyMatch(other -> library.isSource(other.origin(), place))) {
      return Optional.of("it is the source of another skill.");
    }
    Optional<FileHistory> history = FileHistory.of(place, library.git());
    return history.isPresent() && history.get().isTracked()
        ? Optional.of("git tracks it.")
        : Optional.empty();
  }

  /// Whether the files are unedited, and the source has not vanished from this disk.
  private boolean isInSource(Holding holding) {
    Pin pin = holding.pin();
    Origin origin = holding.origin();
    return pin != null
        && origin != null
        && library.installed(holding).digest().equals(pin.upstream())
        && (!origin.source().matches("[./~][^\\x00]*")
            || Files.exists(library.environment().in(shelf.root()).resolve(origin.source())));
  }

  /// What has no record, and has the very files that an earlier lock gave its place.
  private List<Holding> inEarlierLocks() throws InterruptedException {
    List<Path> unknown =
        Stream.concat(
                Folders.list(shelf.store()).stream(), Folders.list(shelf.workflows()).stream())
            .filter(
                place ->
                    revision.pinAt(place) == null && !library.placements().places().contains(place))
            .toList();
    Optional<FileHistory> history =
        unknown.isEmpty() ? Optional.empty() : FileHistory.of(shelf.lockFile(), library.git());
    var earlier = new LinkedHashMap<Path, List<Holding>>();
    for (String text : history.isEmpty() ? List.<String>of() : history.get().checkedOut()) {
      new Diagnostics()
              .attempt(() -> LockFile.parse(new SourceFile("lok.lock", text)))
              .orElse(List.of())
              .stream()
              .map(pin -> Holding.of(pin, shelf))
              .filter(holding -> holding.origin() != null && unknown.contains(holding.place()))
              .distinct()
              .forEach(
                  holding ->
                      earlier
                          .computeIfAbsent(holding.place(), _ -> new ArrayList<>())
                          .add(holding));
    }
    var found = new ArrayList<Holding>();
    earlier.forEach(
        (place, versions) ->
            versions.stream()
                .distinct()
                .filter(this::hasLockedFiles)
                .findFirst()
                .ifPresentOrElse(found::add, () -> warnOfOtherFiles(place)));
    return found;
  }

  private boolean hasLockedFiles(Holding holding) {
    Pin pin = holding.pin();
    return pin != null
        && new Diagnostics()
            .attempt(() -> library.installed(holding).digest())
            .equals(Optional.of(pin.sha256()));
  }

  private void warnOfOtherFiles(Path place) {
    library
        .observer()
        .warn(
            Diagnostic.warning(
                    display(place) + " has left the lock, and stays: lok cannot tell whose it is")
                .help(
                    "its files differ from those that were locked; delete it unless you want it"));
  }

  private String display(Path path) {
    return library.environment().display(path);
  }
}
