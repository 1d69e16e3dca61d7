package dev.lok.skill.ops;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Folders;
import dev.lok.git.Mirror;
import dev.lok.skill.InstalledFiles;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.Linker;
import dev.lok.skill.LockedFileFetcher;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.ReadAhead;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.live.LiveSkill;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/// Installs exactly what the lock records. It writes the lock only to finish a git merge.
public record InstallOperation(SkillLibrary library, LinkOptions linkOptions, boolean acceptRisk) {
  public List<OperationResult> install(List<String> names) throws InterruptedException {
    library.mendTextLinks();
    Path peers = library.paths().root().resolve(NpmLockImporter.NAME);
    if (!Files.exists(library.paths().lockFile()) && Files.exists(peers)) {
      return new NpmLockImporter(library, peers)
          .importAll(new AddOperation(library, linkOptions, acceptRisk, false));
    }
    Mirror.warmUp();
    library.requireLock();
    new LockMerger(library).merge();
    try (var transaction = new LibraryTransaction(library, false)) {
      var linker = new Linker(transaction, linkOptions);
      var results = new ArrayList<OperationResult>();
      List<LibraryEntry> entries = transaction.entries(names);
      try (ReadAhead<Path> missing = readMissing(entries)) {
        for (LibraryEntry entry : entries) {
          if (entry.lockEntry() != null) {
            try {
              results.add(install(entry, entry.lockEntry(), transaction, linker, missing));
            } catch (DiagnosticException e) {
              if (!library.mayWrite(requireNonNull(entry.place().getParent()))) {
                throw e; // This error concerns every skill, and only --trust avoids it.
              }
              results.add(OperationResult.failed(entry, e));
            }
          }
        }
      }
      if (names.isEmpty()) {
        results.addAll(new StorePruner(transaction).prune());
      }
      transaction.commit();
      return results;
    }
  }

  /// Starts to read the entries that have no files yet, and that a commit holds.
  private ReadAhead<Path> readMissing(List<LibraryEntry> entries) throws InterruptedException {
    var fetcher = new LockedFileFetcher(library);
    var reads = new LinkedHashMap<Path, Supplier<SkillFiles>>();
    for (LibraryEntry entry : entries) {
      if (entry.lockEntry() != null && !Files.exists(entry.place())) {
        fetcher.readerOfCommit(entry.lockEntry()).ifPresent(read -> reads.put(entry.place(), read));
      }
    }
    return new ReadAhead<>(reads);
  }

  /// A new commit with the same hash is locked only when the files' modes have changed.
  private boolean hasMovedOn(LibraryEntry entry, LockEntry lockEntry) {
    return !library.installRecord().has(entry.place(), lockEntry)
        && library
            .installRecord()
            .at(entry.place())
            .filter(old -> old.sha256().equals(lockEntry.sha256()))
            .isPresent()
        && lockEntry.origin() != null
        && !lockEntry.hasAcceptedEdits();
  }

  /// Whether a source still has the files that are there now.
  private boolean isRestorable(LibraryEntry entry, LockEntry lockEntry) {
    return library.installed(entry).digest().equals(lockEntry.sha256())
        || (library.isBehind(entry)
            && library
                .installRecord()
                .at(entry.place())
                .filter(old -> old.origin() != null && !old.hasAcceptedEdits())
                .isPresent());
  }

  private OperationResult install(
      LibraryEntry entry,
      LockEntry lockEntry,
      LibraryTransaction transaction,
      Linker linker,
      ReadAhead<Path> missing)
      throws InterruptedException {
    if (lockEntry.live()) {
      boolean isNew = new LiveSkill(library, entry).restore(transaction);
      return OperationResult.of(
              entry, isNew ? OperationResult.State.INSTALLED : OperationResult.State.LIVE)
          .seenBy(linker.linkOrWarn(entry, "", () -> SkillFiles.NONE));
    }
    boolean wasLive = library.liveLink(entry.place()).isInPlace();
    InstalledFiles installed = library.installed(entry);
    boolean isLocked =
        !wasLive
            && installed.digest().equals(lockEntry.sha256())
            && library.installRecord().modesHold(entry.place())
            && !hasMovedOn(entry, lockEntry);
    if (isLocked && installed.isExact()) {
      transaction.placed(lockEntry, installed::content);
      // No source has these files, so only this copy can replace a damaged one in the cache.
      if ((lockEntry.origin() == null || lockEntry.hasAcceptedEdits())
          && library.cache().isDamaged(lockEntry.sha256())) {
        transaction.remember(installed.content());
      }
      return OperationResult.of(entry, OperationResult.State.OK)
          .seenBy(linker.linkOrWarn(entry, lockEntry.sha256(), installed::content));
    }
    Optional<SkillFiles> read =
        isLocked ? Optional.of(installed.content()) : missing.take(entry.place());
    SkillFiles content =
        read.isPresent() ? read.get() : new LockedFileFetcher(library).locked(lockEntry);
    if (Folders.isTaken(entry.place()) && !wasLive && !isRestorable(entry, lockEntry)) {
      transaction.backUp(entry.place());
    }
    transaction.write(entry, content);
    return OperationResult.of(entry, OperationResult.State.INSTALLED)
        .seenBy(linker.linkOrWarn(entry, lockEntry.sha256(), () -> content));
  }
}
