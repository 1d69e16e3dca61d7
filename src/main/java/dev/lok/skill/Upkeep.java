package dev.lok.skill;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Words;
import dev.lok.files.Folders;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Content;
import dev.lok.skill.source.Origin;
import dev.lok.skill.spec.Names;
import dev.lok.skill.store.Pin;
import dev.lok.skill.store.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// The changes to a library that need no source: link, lock and remove.
public record Upkeep(Library library) {
  /// Links every skill in the store, locked or not, and clears away links to skills that are gone.
  public List<Receipt> link(List<String> names, Reach reach) {
    library.mendTextLinks();
    try (var revision = new Revision(library, false)) {
      var linker = new Linker(revision, reach);
      var receipts = new ArrayList<Receipt>();
      for (Holding holding : revision.holdings(names)) {
        if (holding.kind() == Pin.Kind.SKILL) {
          receipts.add(link(holding, linker));
        }
      }
      for (Holding gone : names.isEmpty() ? Verifying.strays(library) : List.<Holding>of()) {
        unlink(gone, revision);
        receipts.add(Receipt.of(gone, Receipt.State.REMOVED));
      }
      revision.commit();
      return receipts;
    }
  }

  /// Accepts the files as they are. A skill that is not locked is taken only if it is named.
  public List<Receipt> lock(List<String> names) throws InterruptedException {
    try (var revision = new Revision(library, false)) {
      var linker = new Linker(revision, Reach.EXISTING);
      var receipts = new ArrayList<Receipt>();
      for (Holding holding : revision.holdings(names)) {
        Receipt.State state = Verifying.stateOf(holding, library);
        receipts.add(
            switch (state) {
              case MODIFIED -> lock(holding, revision, linker);
              case UNLOCKED ->
                  names.isEmpty() ? Receipt.of(holding, state) : lock(holding, revision, linker);
              case MISSING, STALE -> notInstalled(holding);
              default -> Receipt.of(holding, state);
            });
      }
      revision.commit();
      return receipts;
    }
  }

  /// Locks a skill to a place that now has these files. Its own files stay as they are.
  public Holding follow(Holding holding, Origin origin, Content content)
      throws InterruptedException {
    try (var revision = new Revision(library, false)) {
      var pin = new Pin(holding.kind(), holding.name(), origin, content.digest(), content.digest());
      Pin earlier = revision.pinAt(holding.place());
      if (earlier != null
          && earlier.origin() != null
          && earlier.sha256().equals(pin.sha256())
          && !earlier.hasAcceptedEdits()
          && new Originals(library)
              .ifAvailable(earlier).stream()
                  .allMatch(files -> files.executables().equals(content.executables()))) {
        revision.placed(earlier, () -> content);
        revision.commit();
        return holding;
      }
      revision.pin(pin);
      revision.placed(pin, () -> content);
      revision.commit();
      return Holding.of(pin, library.shelf());
    }
  }

  /// Removes all that are named, or none.
  public List<Receipt> remove(Pin.Kind kind, List<String> names) {
    try (var revision = new Revision(library, false)) {
      List<Holding> named = revision.holdings(names);
      List<Holding> holdings = named.stream().filter(holding -> holding.kind() == kind).toList();
      for (Holding other : named) {
        if (holdings.stream().noneMatch(holding -> holding.name().equals(other.name()))) {
          throw Diagnostic.error("`" + other.name() + "` is not a " + Words.keyword(kind))
              .help("use `lok " + Words.keyword(other.kind()) + " remove`")
              .refusal();
        }
      }
      for (Holding holding : holdings) {
        Pin pin = holding.pin();
        if (pin == null) {
          throw Diagnostic.error(
                  "`"
                      + holding.name()
                      + "` is not in the lock, and lok removes only what it put there")
              .help(
                  "delete "
                      + library.environment().display(holding.place())
                      + " yourself, then run `lok skill link`")
              .failure();
        }
        if (holding.isPresent()
            && (pin.origin() == null
                || !library.installed(holding).digest().equals(pin.upstream()))) {
          revision.backUp(holding.place());
        }
        unlink(holding, revision);
        revision.remove(holding);
      }
      revision.commit();
      return holdings.stream().map(holding -> Receipt.of(holding, Receipt.State.REMOVED)).toList();
    }
  }

  private Receipt link(Holding holding, Linker linker) {
    if (!holding.isPresent()) {
      return notInstalled(holding);
    }
    Linker.Result links =
        linker.link(
            holding,
            library.installed(holding).digest(),
            library.installed(holding)::cachedContent);
    var problems = new ArrayList<>(links.obstacles());
    if (linker.missesNamedAgent()) {
      problems.add(Diagnostic.error("an agent that you named gets no skills"));
    }
    return Receipt.of(
            holding,
            !problems.isEmpty()
                ? Receipt.State.FAILED
                : links.changed() ? Receipt.State.LINKED : Receipt.State.OK)
        .seenBy(links.agents())
        .because(problems);
  }

  private Receipt lock(Holding holding, Revision revision, Linker linker)
      throws InterruptedException {
    MergeBaseFinder.requireLockedVersionSeen(library, holding);
    Content content = library.installed(holding).toLock();
    Optional<String> link =
        content.files().entrySet().stream()
            .filter(file -> file.getValue().mode() == Blob.Mode.LINK)
            .map(Map.Entry::getKey)
            .findFirst();
    if (link.isPresent()) {
      throw Diagnostic.error("`" + holding.name() + "` holds a symlink, " + link.get())
          .help("a lock covers files only; put a copy in its place")
          .failure();
    }
    if (Folders.isTaken(holding.place().resolve(".git"))) {
      throw Diagnostic.error(
              "`" + holding.name() + "` is a git clone, and no two clones have the same files")
          .help("move it elsewhere, and add it from its repository")
          .failure();
    }
    if (!library.shelf().placeOf(holding.kind(), holding.name()).equals(holding.place())) {
      throw Diagnostic.error("the folder `" + holding.folder() + "` has no plain name")
          .help("rename it to " + Names.slug(holding.name()))
          .failure();
    }
    Pin pin =
        requireNonNullElse(holding.pin(), new Pin(holding.kind(), holding.name(), null, "", ""))
            .accepting(content.digest());
    revision.pin(pin);
    revision.placed(pin, () -> content);
    revision.remember(content);
    var _ = linker.linkOrWarn(holding, pin.sha256(), () -> content);
    if (pin.origin() == null || pin.hasAcceptedEdits()) {
      library
          .observer()
          .note(
              "No source has these files, so commit "
                  + library.environment().display(holding.place())
                  + " with the lock.");
    }
    return Receipt.of(Holding.of(pin, library.shelf()), Receipt.State.LOCKED);
  }

  void unlink(Holding holding, Revision revision) {
    var _ = unlink(holding, revision, false);
  }

  /// Removes a skill's links and copies, and says whether there were any.
  ///
  /// @param lacksRecords whether lok's record of its copies is lost, so that only bytes can tell
  boolean unlink(Holding holding, Revision revision, boolean lacksRecords) {
    boolean found = false;
    for (Slot slot : library.slotsOf(holding)) {
      Slot.State state = slot.state();
      boolean needsBackup =
          state == Slot.State.EDITED_COPY
              || (state == Slot.State.FOREIGN
                  && lacksRecords
                  && Linker.looksLikeCopy(library, slot, holding));
      if (needsBackup) {
        revision.backUp(slot.path());
      }
      if (needsBackup
          || state == Slot.State.LINK
          || state == Slot.State.COPY
          || slot.isTextLink()) {
        revision.dropLitter(holding, slot.path());
        revision.stage(slot::clear);
        found = true;
      } else if (state != Slot.State.ABSENT && slot.outlet().isDetected()) {
        library
            .observer()
            .note(
                library.environment().display(slot.path())
                    + " stays, since lok did not put it there.");
      }
    }
    return found;
  }

  static Receipt notInstalled(Holding holding) {
    return Receipt.failed(
        holding,
        Diagnostic.error("`" + holding.name() + "` is not installed as it is locked")
            .help("run `lok skill install`")
            .failure());
  }
}
