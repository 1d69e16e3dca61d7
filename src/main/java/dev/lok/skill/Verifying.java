package dev.lok.skill;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.files.Folders;
import dev.lok.skill.content.Change;
import dev.lok.skill.content.Content;
import dev.lok.skill.store.Pin;
import dev.lok.skill.store.Slot;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Holds what is installed against the lock. It changes nothing.
public record Verifying(Library library) {
  /// Whether the files are the locked ones, with no look at links or sources.
  static Receipt.State stateOf(Holding holding, Library library) {
    return stateOf(holding, library.installed(holding), library);
  }

  private static Receipt.State stateOf(Holding holding, InstalledFiles installed, Library library) {
    if (holding.pin() == null) {
      return Receipt.State.UNLOCKED;
    }
    if (!holding.isPresent()) {
      return Receipt.State.MISSING;
    }
    if (installed.digest().equals(holding.pin().sha256())) {
      return Receipt.State.OK;
    }
    return library.isBehind(holding) ? Receipt.State.STALE : Receipt.State.MODIFIED;
  }

  public List<Receipt> verify(List<String> names) throws InterruptedException {
    library.requireLock();
    var receipts = new ArrayList<Receipt>();
    for (Holding holding : library.named(names)) {
      receipts.add(verify(holding));
    }
    if (names.isEmpty()) {
      for (Holding gone : strays(library)) {
        receipts.add(
            Receipt.of(gone, Receipt.State.BROKEN)
                .changing(brokenLinks(gone, Slot.State.LINK))
                .because(
                    Diagnostic.error("some links lead to no skill")
                        .help("`lok skill link` repairs them")));
      }
    }
    return receipts;
  }

  /// The skills that are neither locked nor in the store, and that links still point at.
  static List<Holding> strays(Library library) {
    Path store = Folders.resolved(library.shelf().store());
    Set<Path> locked =
        library.readLock().stream()
            .map(pin -> Holding.of(pin, library.shelf()).place())
            .collect(toSet());
    return library.outlets().stream()
        .flatMap(outlet -> Folders.list(outlet.folder()).stream())
        .filter(
            entry ->
                !Files.exists(entry)
                    && Folders.resolved(entry)
                        .equals(store.resolve(requireNonNull(entry.getFileName()))))
        .map(entry -> String.valueOf(entry.getFileName()))
        .distinct()
        .map(name -> new Holding(Pin.Kind.SKILL, name, library.shelf().store().resolve(name), null))
        .filter(holding -> !locked.contains(holding.place()))
        .toList();
  }

  private Receipt verify(Holding holding) throws InterruptedException {
    InstalledFiles installed = library.installed(holding);
    Receipt.State state = stateOf(holding, installed, library);
    Pin pin = holding.pin();
    if (pin != null
        && state == Receipt.State.MODIFIED
        && new Diagnostics()
            .attempt(() -> installed.content().digest())
            .equals(Optional.of(pin.sha256()))) {
      state = Receipt.State.OK; // It took the source to tell.
    }
    if (pin == null) {
      return Receipt.of(holding, state);
    }
    if (state == Receipt.State.MISSING || state == Receipt.State.STALE) {
      return Receipt.of(holding, state)
          .because(
              Diagnostic.error("some of what is locked is not installed")
                  .help("run `lok skill install`"));
    }
    var changes = new ArrayList<Change>();
    var problems = new ArrayList<Diagnostic>();
    if (state == Receipt.State.MODIFIED) {
      problems.add(
          Diagnostic.error("some files differ from the lock")
              .help(
                  "`lok skill diff` shows how, `lok skill install` restores them, and `lok skill lock` accepts them"));
      try {
        Content content = installed.content();
        if (content.withLineFeeds().digest().equals(pin.sha256())) {
          problems.add(
              Diagnostic.warning(
                      "some differ only in their line endings, and no git checkout here explains that")
                  .help(
                      "if they were copied from a checkout, add `.agents/skills/** -text` to its .gitattributes"));
        }
        changes.addAll(
            content.manifest().changesSince(new Originals(library).locked(pin).manifest()));
      } catch (DiagnosticException e) {
        problems.add(
            Diagnostic.warning(
                    "cannot tell which files of `"
                        + holding.name()
                        + "` differ: "
                        + e.firstError().message())
                .help(e.firstError().help()));
      }
    }
    List<Change> ofAgents = inAgentFolders(holding, pin);
    if (!ofAgents.isEmpty()) {
      changes.addAll(ofAgents);
      problems.add(
          Diagnostic.error("some agents do not see the locked files")
              .help(
                  "`lok skill link` repairs links, and with --force replaces what is in their way"));
    }
    warnOfMissingLinks(holding);
    noteWhatWasPassedOver(holding, installed, state == Receipt.State.OK);
    return Receipt.of(
            holding, state == Receipt.State.OK && !changes.isEmpty() ? Receipt.State.BROKEN : state)
        .changing(changes)
        .because(problems);
  }

  /// Broken links, and the files in which an agent's own folder of that name differs.
  private List<Change> inAgentFolders(Holding holding, Pin pin) {
    var changes = new ArrayList<>(brokenLinks(holding, Slot.State.BROKEN_LINK));
    for (Slot slot : library.slotsOf(holding)) {
      boolean isRead =
          switch (slot.state()) {
            case COPY, EDITED_COPY -> true;
            case FOREIGN ->
                slot.outlet().isDetected() && !library.isSource(pin.origin(), slot.path());
            case ABSENT, LINK, BROKEN_LINK -> false;
          };
      InstalledFiles installed = library.installed(holding);
      if (isRead && !installed.at(slot.path()).digest().equals(pin.sha256())) {
        installed
            .at(slot.path())
            .manifest()
            .changesSince(installed.manifest())
            .forEach(
                change ->
                    changes.add(
                        new Change(
                            library.environment().display(slot.path().resolve(change.path())),
                            change.kind())));
      }
    }
    return changes;
  }

  /// A sound link counts as broken too, where the skill that it leads to is gone.
  private List<Change> brokenLinks(Holding holding, Slot.State broken) {
    return library.slotsOf(holding).stream()
        .filter(slot -> slot.state() == broken)
        .map(
            slot -> new Change(library.environment().display(slot.path()), Change.Kind.BROKEN_LINK))
        .toList();
  }

  /// Litter can hold code, and a script with CRLF may not run, so neither passes in silence.
  private void noteWhatWasPassedOver(Holding holding, InstalledFiles installed, boolean isLocked) {
    String place = library.environment().display(holding.place());
    List<String> litter = new Diagnostics().attempt(installed::litter).orElse(List.of());
    if (!litter.isEmpty()) {
      library
          .observer()
          .note("The litter in " + place + " is not checked: " + LitterKeeping.named(litter));
    }
    if (isLocked && !installed.hasLockedBytes()) {
      library
          .observer()
          .note(
              "Git has changed line endings or links in "
                  + place
                  + "; `lok skill install` writes the locked bytes.");
    }
  }

  /// A skill may have been kept from an agent on purpose, so this fails nothing.
  private void warnOfMissingLinks(Holding holding) {
    library.slotsOf(holding).stream()
        .filter(slot -> slot.outlet().isDetected() && slot.state() == Slot.State.ABSENT)
        .forEach(
            slot ->
                library
                    .observer()
                    .note(
                        library.environment().display(slot.path())
                            + " is not linked; `lok skill link` links it"));
  }
}
