package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.git.Checkout;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.InstalledFolder;
import dev.lok.skill.content.Litter;
import dev.lok.skill.content.Manifest;
import dev.lok.skill.source.Origin;
import dev.lok.skill.store.Pin;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// What is installed, read against the content that it is locked to. Every command that asks
/// whether a skill was edited, or what the edits are, asks here.
///
/// Litter and what git did on a checkout are no edits, so files with no other difference come back
/// as the locked bytes. After the files have changed, ask [Library#installed] for a new one.
public final class InstalledFiles {
  private final Library library;
  private final Holding holding;
  private final Path place;
  private final InstalledFolder folder;
  private @Nullable Manifest plain;

  InstalledFiles(Library library, Holding holding, Path place) {
    this.library = library;
    this.holding = holding;
    this.place = place;
    this.folder = new InstalledFolder(place, new Checkout(library.git(), place));
  }

  /// An agent's copy of the same skill.
  InstalledFiles at(Path copy) {
    return new InstalledFiles(library, holding, copy);
  }

  /// The digest of [#content]; empty if nothing is installed. It needs no network.
  public String digest() {
    return Files.exists(place) ? manifest().digest() : "";
  }

  /// A folder past the limits still has one, though it is read as it is.
  Manifest manifest() {
    return isPlainlyLocked()
        ? plain()
        : new Diagnostics().attempt(() -> cachedContent().manifest()).orElse(plain());
  }

  /// The files, with any edits. To tell what the edits are, it may fetch the locked commit.
  public Content content() {
    return unedited(false)
        .or(() -> unedited(true))
        .orElseGet(() -> folder.against(reference(true)));
  }

  /// As [#content], with no network.
  Content cachedContent() {
    return unedited(false).orElseGet(() -> folder.against(reference(false)));
  }

  /// The files, read against a version that the caller knows them to stem from.
  public Content against(Content base) {
    return folder.against(base);
  }

  /// What `skill lock` accepts. An older lock may cover litter that no source ships, and that goes.
  Content toLock() {
    Content all = content();
    Pin pin = holding.pin();
    if (!all.hasLitter() && litter(all).isEmpty()) {
      return all;
    }
    Optional<Content> shipped =
        pin == null || pin.origin() == null
            ? Optional.of(Content.NONE)
            : version(pin, pin.upstream(), true);
    Content content = shipped.map(all::withLitterOf).orElse(all);
    List<String> litter = litter(content);
    if (!litter.isEmpty()) {
      String message =
          "litter in "
              + library.environment().display(place)
              + " stays out of the lock: "
              + LitterKeeping.named(litter);
      if (shipped.isPresent()) {
        library.observer().note("The " + message);
      } else {
        library
            .observer()
            .warn(
                Diagnostic.warning("what looks like " + message)
                    .help(
                        "the source is out of reach; if it ships any of that, put the old lock back, and lock again once it answers"));
      }
    }
    return content;
  }

  /// What leaves this machine: links become copies, and litter goes unless a commit ships it.
  Content toShare(Consumer<Diagnostic> warnings) {
    Content content = folder.asSource(unedited(true).orElseGet(() -> reference(true)), warnings);
    Pin pin = holding.pin();
    Origin origin = holding.origin();
    if (pin == null || origin == null || origin.commit() == null) {
      return content.withLitterOf(Content.NONE);
    }
    return version(pin, pin.upstream(), true).map(content::withLitterOf).orElse(content);
  }

  /// Whether the disk has the locked bytes themselves, and not just git's spelling of them.
  boolean hasLockedBytes() {
    return isPlainlyLocked() || folder.holdsBytes(cachedContent());
  }

  /// As [#hasLockedBytes], and no executable bit was lost on the way through git.
  boolean isExact() {
    Pin pin = holding.pin();
    // The record of what lok placed answers for the modes, and spares opening the source.
    return pin != null
        && hasLockedBytes()
        && (library.placements().has(holding.place(), pin)
            || cachedContent().executables().stream()
                .map(place::resolve)
                .allMatch(Files::isExecutable));
  }

  /// The paths of the litter that is no part of the skill.
  List<String> litter() {
    List<String> all = litter(Content.NONE);
    return all.isEmpty() || isPlainlyLocked()
        ? all
        : litter(new Diagnostics().attempt(this::cachedContent).orElseGet(() -> reference(false)));
  }

  /// Whether [#litter] is sure to name nothing that the source ships.
  boolean knowsLitter() {
    Pin pin = holding.pin();
    return pin != null
        && (version(pin, pin.sha256(), false).isPresent() || digest().equals(pin.sha256()));
  }

  private Manifest plain() {
    if (plain == null) {
      plain = Manifest.withoutLitter(place);
    }
    return plain;
  }

  private boolean isPlainlyLocked() {
    return holding.pin() != null && holding.pin().sha256().equals(plain().digest());
  }

  private List<String> litter(Content content) {
    return Litter.in(place, new TreeSet<>(content.files().keySet()));
  }

  /// The version that the files are, if they are one that was locked.
  private Optional<Content> unedited(boolean fetches) {
    for (Map.Entry<String, Pin> version : versions().entrySet()) {
      String digest = version.getKey();
      Optional<Content> known = version(version.getValue(), digest, fetches);
      Optional<Content> same =
          known.isPresent()
              ? known.map(folder::against).filter(files -> files.digest().equals(digest))
              : folder.matching(digest);
      if (same.isPresent()) {
        return same;
      }
    }
    return Optional.empty();
  }

  /// Each file that any of the versions has, as the first of them has it.
  private Content reference(boolean fetches) {
    var files = new TreeMap<String, Blob>();
    versions()
        .forEach(
            (digest, pin) ->
                version(pin, digest, fetches)
                    .ifPresent(content -> content.files().forEach(files::putIfAbsent)));
    return new Content(files);
  }

  /// What the files may stem from, by digest: the lock's entry, and the one before a pull.
  private Map<String, Pin> versions() {
    var pins = new ArrayList<Pin>();
    if (holding.pin() != null) {
      pins.add(holding.pin());
      library.placements().at(holding.place()).ifPresent(pins::add);
    }
    var versions = new LinkedHashMap<String, Pin>();
    for (Pin pin : pins) {
      versions.putIfAbsent(pin.sha256(), pin);
      versions.putIfAbsent(pin.upstream(), pin);
    }
    return versions;
  }

  private Optional<Content> version(Pin pin, String digest, boolean fetches) {
    Origin origin = digest.equals(pin.upstream()) ? pin.origin() : null;
    try {
      return origin != null && (fetches || library.sources().isAtHand(origin))
          ? Optional.of(new Originals(library).upstream(pin))
          : library.cache().get(digest);
    } catch (DiagnosticException e) {
      return library.cache().get(digest); // A command that needs the source says what is wrong.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
