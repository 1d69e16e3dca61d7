package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.git.Checkout;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.FileHashes;
import dev.lok.skill.content.InstalledFolder;
import dev.lok.skill.content.Litter;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.store.LockEntry;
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
/// as the locked bytes. After the files have changed, ask [SkillLibrary#installed] for a new one.
public final class InstalledFiles {
  private final SkillLibrary library;
  private final LibraryEntry entry;
  private final Path place;
  private final InstalledFolder folder;
  private @Nullable FileHashes plain;

  InstalledFiles(SkillLibrary library, LibraryEntry entry, Path place) {
    this.library = library;
    this.entry = entry;
    this.place = place;
    this.folder = new InstalledFolder(place, new Checkout(library.git(), place));
  }

  /// An agent's copy of the same skill.
  public InstalledFiles at(Path copy) {
    return new InstalledFiles(library, entry, copy);
  }

  /// The digest of [#content]; empty if nothing is installed. It needs no network.
  public String digest() {
    return Files.exists(place) ? manifest().digest() : "";
  }

  /// A folder past the limits still has one, though it is read as it is.
  public FileHashes manifest() {
    return isPlainlyLocked()
        ? plain()
        : new Diagnostics().attempt(() -> cachedContent().manifest()).orElse(plain());
  }

  /// The files, with any edits. To tell what the edits are, it may fetch the locked commit.
  public SkillFiles content() {
    return unedited(false)
        .or(() -> unedited(true))
        .orElseGet(() -> folder.against(reference(true)));
  }

  /// As [#content], with no network.
  public SkillFiles cachedContent() {
    return unedited(false).orElseGet(() -> folder.against(reference(false)));
  }

  /// The files, read against a version that the caller knows them to stem from.
  public SkillFiles against(SkillFiles base) {
    return folder.against(base);
  }

  /// What `skill lock` accepts. An older lock may cover litter that no source ships, and that goes.
  public SkillFiles toLock() {
    SkillFiles all = content();
    LockEntry lockEntry = entry.lockEntry();
    if (!all.hasLitter() && litter(all).isEmpty()) {
      return all;
    }
    Optional<SkillFiles> shipped =
        lockEntry == null || lockEntry.origin() == null
            ? Optional.of(SkillFiles.NONE)
            : version(lockEntry, lockEntry.upstream(), true);
    SkillFiles content = shipped.map(all::withLitterOf).orElse(all);
    List<String> litter = litter(content);
    if (!litter.isEmpty()) {
      String message =
          "litter in "
              + library.environment().display(place)
              + " stays out of the lock: "
              + LitterKeeping.named(litter);
      if (shipped.isPresent()) {
        library.listener().note("The " + message);
      } else {
        library
            .listener()
            .warn(
                Diagnostic.warning("what looks like " + message)
                    .help(
                        "the source is out of reach; if it ships any of that, put the old lock back, and lock again once it answers"));
      }
    }
    return content;
  }

  /// What leaves this machine: links become copies, and litter goes unless a commit ships it.
  public SkillFiles toShare(Consumer<Diagnostic> warnings) {
    SkillFiles content = folder.asSource(unedited(true).orElseGet(() -> reference(true)), warnings);
    LockEntry lockEntry = entry.lockEntry();
    LockedSource origin = entry.origin();
    if (lockEntry == null || origin == null || origin.commit() == null) {
      return content.withLitterOf(SkillFiles.NONE);
    }
    return version(lockEntry, lockEntry.upstream(), true)
        .map(content::withLitterOf)
        .orElse(content);
  }

  /// Whether the disk has the locked bytes themselves, and not just git's spelling of them.
  public boolean hasLockedBytes() {
    return isPlainlyLocked() || folder.holdsBytes(cachedContent());
  }

  /// As [#hasLockedBytes], and no executable bit was lost on the way through git.
  public boolean isExact() {
    LockEntry lockEntry = entry.lockEntry();
    // The record of what lok placed answers for the modes, and spares opening the source.
    return lockEntry != null
        && hasLockedBytes()
        && (library.installRecord().has(entry.place(), lockEntry)
            || cachedContent().executables().stream()
                .map(place::resolve)
                .allMatch(Files::isExecutable));
  }

  /// The paths of the litter that is no part of the skill.
  public List<String> litter() {
    List<String> all = litter(SkillFiles.NONE);
    return all.isEmpty() || isPlainlyLocked()
        ? all
        : litter(new Diagnostics().attempt(this::cachedContent).orElseGet(() -> reference(false)));
  }

  /// Whether [#litter] is sure to name nothing that the source ships.
  boolean knowsLitter() {
    LockEntry lockEntry = entry.lockEntry();
    return lockEntry != null
        && (version(lockEntry, lockEntry.sha256(), false).isPresent()
            || digest().equals(lockEntry.sha256()));
  }

  private FileHashes plain() {
    if (plain == null) {
      plain = FileHashes.withoutLitter(place);
    }
    return plain;
  }

  private boolean isPlainlyLocked() {
    return entry.lockEntry() != null && entry.lockEntry().sha256().equals(plain().digest());
  }

  private List<String> litter(SkillFiles content) {
    return Litter.in(place, new TreeSet<>(content.files().keySet()));
  }

  /// The version that the files are, if they are one that was locked.
  private Optional<SkillFiles> unedited(boolean fetches) {
    for (Map.Entry<String, LockEntry> version : versions().entrySet()) {
      String digest = version.getKey();
      Optional<SkillFiles> known = version(version.getValue(), digest, fetches);
      Optional<SkillFiles> same =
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
  private SkillFiles reference(boolean fetches) {
    var files = new TreeMap<String, Blob>();
    versions()
        .forEach(
            (digest, lockEntry) ->
                version(lockEntry, digest, fetches)
                    .ifPresent(content -> content.files().forEach(files::putIfAbsent)));
    return new SkillFiles(files);
  }

  /// What the files may stem from, by digest: the lock's entry, and the one before a pull.
  private Map<String, LockEntry> versions() {
    var lockEntries = new ArrayList<LockEntry>();
    if (entry.lockEntry() != null) {
      lockEntries.add(entry.lockEntry());
      library.installRecord().at(entry.place()).ifPresent(lockEntries::add);
    }
    var versions = new LinkedHashMap<String, LockEntry>();
    for (LockEntry lockEntry : lockEntries) {
      versions.putIfAbsent(lockEntry.sha256(), lockEntry);
      versions.putIfAbsent(lockEntry.upstream(), lockEntry);
    }
    return versions;
  }

  private Optional<SkillFiles> version(LockEntry lockEntry, String digest, boolean fetches) {
    LockedSource origin = digest.equals(lockEntry.upstream()) ? lockEntry.origin() : null;
    try {
      return origin != null && (fetches || library.sources().isAtHand(origin))
          ? Optional.of(new LockedFileFetcher(library).upstream(lockEntry))
          : library.cache().get(digest);
    } catch (DiagnosticException e) {
      return library.cache().get(digest); // A command that needs the source says what is wrong.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
