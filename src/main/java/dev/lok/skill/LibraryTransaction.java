package dev.lok.skill;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Backups;
import dev.lok.files.Folders;
import dev.lok.process.Environment;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.store.BackupScopes;
import dev.lok.skill.store.FileTransaction;
import dev.lok.skill.store.LiveLink;
import dev.lok.skill.store.LockEntry;
import dev.lok.skill.store.LockFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// One atomic change to a [SkillLibrary]. Files, links and the lock all change together or not at
/// all.
public final class LibraryTransaction implements AutoCloseable {
  private final SkillLibrary library;
  private final FileTransaction transaction;
  private final boolean dryRun;
  private final List<LockEntry> before;
  private final Map<Path, LockEntry> beforeByPlace;
  private final Map<Path, LockEntry> lockEntries = new HashMap<>();
  private final Set<Path> toBackUp = new LinkedHashSet<>();
  private final LitterKeeping litter;
  private final Set<Path> foldersInside = new HashSet<>();
  private final boolean mayHaveLiveLinks;
  private boolean isStaging = true;

  /// Begins the transaction, after waiting for any other lok process that is changing the same
  /// library.
  public LibraryTransaction(SkillLibrary library, boolean dryRun) {
    this.library = library;
    this.dryRun = dryRun;
    this.litter = new LitterKeeping(library, toBackUp::add);
    this.transaction =
        FileTransaction.begin(
            library.environment(), library.paths().lockFile(), library.listener()::warn);
    try {
      before = library.readLock();
    } catch (DiagnosticException e) {
      transaction.close();
      throw e;
    }
    before.forEach(this::pin);
    beforeByPlace = new HashMap<>(lockEntries);
    mayHaveLiveLinks = LiveLink.mayBeRecorded(library.paths(), library.environment().directories());
  }

  public SkillLibrary library() {
    return library;
  }

  /// Returns the named entries as they were when the transaction began.
  public List<LibraryEntry> entries(List<String> names) {
    return library.pick(library.entries(before), names);
  }

  public @Nullable LockEntry pinAt(Path place) {
    return lockEntries.get(place);
  }

  public void pin(LockEntry lockEntry) {
    lockEntries.put(library.paths().placeOf(lockEntry.kind(), lockEntry.name()), lockEntry);
  }

  /// Records that the installed files now come from this lock entry.
  public void placed(LockEntry lockEntry, Supplier<SkillFiles> content) {
    Path place = library.paths().placeOf(lockEntry.kind(), lockEntry.name());
    if (!library.installRecord().has(place, lockEntry)) {
      library.installRecord().put(place, lockEntry, content.get().executables());
    }
  }

  public void write(LibraryEntry entry, SkillFiles content) {
    requireInside(entry);
    forgetLiveLink(entry);
    FileTransaction.Builder kept = keepLitter(entry, entry.place(), content);
    if (entry.lockEntry() != null) {
      library.installRecord().put(entry.place(), entry.lockEntry(), content.executables());
    } else {
      library.installRecord().remove(entry.place());
    }
    stage(
        pending ->
            pending.putMeanwhile(
                entry.place(),
                content.size(),
                staged -> {
                  content.writeTo(staged);
                  kept.build(staged);
                }));
  }

  /// Returns a step that moves the litter of a locked skill, or of its copy, into the folder's new
  /// version.
  FileTransaction.Builder keepLitter(LibraryEntry entry, Path folder, SkillFiles content) {
    // Of a link, only the link is replaced, and the litter stays in the user's folder.
    if (!Files.exists(folder) || Files.isSymbolicLink(folder)) {
      return _ -> {};
    }
    return before.stream()
        .filter(
            lockEntry -> lockEntry.kind() == entry.kind() && lockEntry.name().equals(entry.name()))
        .findFirst()
        .map(
            lockEntry ->
                litter.replacing(LibraryEntry.of(lockEntry, library.paths()), folder, content))
        .orElse(_ -> {});
  }

  /// Backs up what is at a skill's location, and replaces it.
  public void replace(LibraryEntry entry, FileTransaction.Builder builder) {
    requireInside(entry);
    if (entry.lockEntry() == null) {
      library.installRecord().remove(entry.place());
    }
    if (Folders.isTaken(entry.place())) {
      backUp(entry.place());
    }
    stage(pending -> pending.put(entry.place(), builder));
  }

  /// Makes the skill's location a link to a folder of the user's.
  public void linkLive(LibraryEntry entry, Path folder) {
    requireInside(entry);
    library.installRecord().remove(entry.place());
    stage(pending -> library.liveLink(entry.place()).make(folder, pending));
  }

  /// Handles the litter in a copy of the skill that is about to be removed.
  public void dropLitter(LibraryEntry entry, Path folder) {
    if (isStaging) {
      litter.removing(entry, folder);
    }
  }

  public void remove(LibraryEntry entry) {
    requireInside(entry);
    litter.removing(entry, entry.place());
    forgetLiveLink(entry);
    lockEntries.remove(entry.place());
    library.installRecord().remove(entry.place());
    if (Folders.isTaken(entry.place())) {
      stage(pending -> pending.remove(entry.place()));
    }
  }

  /// Caches files that no commit contains, so that they can be restored and merged later.
  public void remember(SkillFiles content) {
    stage(_ -> library.cache().put(content));
  }

  /// Runs `work` for its result only, ignoring the backups and changes that it tries to stage.
  public <T> T withoutStaging(Supplier<T> work) {
    isStaging = false;
    try {
      return work.get();
    } finally {
      isStaging = true;
    }
  }

  public void backUp(Path path) {
    if (isStaging) {
      toBackUp.add(path);
    }
  }

  /// Returns what the commit will back up, in the order in which it was asked for.
  public List<Path> backups() {
    return List.copyOf(toBackUp);
  }

  public void stage(Consumer<FileTransaction> change) {
    if (isStaging && !dryRun) {
      change.accept(transaction);
    }
  }

  /// Applies the changes. The lock file is not rewritten if its entries are unchanged.
  public void commit() {
    Environment environment = library.environment();
    Set<Path> whole = Set.copyOf(toBackUp);
    toBackUp.removeIf(
        path -> whole.stream().anyMatch(other -> !other.equals(path) && path.startsWith(other)));
    if (dryRun) {
      toBackUp.forEach(
          path -> library.listener().note(environment.display(path) + " would be backed up"));
      return;
    }
    library.installRecord().save(transaction);
    var backups = new Backups(environment.directories(), environment.clock().instant());
    if (!toBackUp.isEmpty()) {
      new BackupScopes(environment.directories()).put(backups.folder(), library.paths());
    }
    for (Path path : toBackUp) {
      library
          .listener()
          .warn(
              Diagnostic.warning(
                  environment.display(path)
                      + " is backed up as "
                      + environment.display(
                          backups.keep(path, library.paths().root(), litter::isSpared))));
    }
    if (beforeByPlace.equals(lockEntries)) {
      transaction.commit();
    } else {
      transaction.commit(library.paths().lockFile(), LockFile.encode(lockEntries.values()));
    }
    new InstructionsFile(library).refresh();
  }

  @Override
  public void close() {
    transaction.close();
  }

  private void forgetLiveLink(LibraryEntry entry) {
    if (entry.kind() == LockEntry.Kind.SKILL && mayHaveLiveLinks) {
      stage(library.liveLink(entry.place())::forget);
    }
  }

  private void requireInside(LibraryEntry entry) {
    Path folder = requireNonNull(entry.place().getParent());
    if (!foldersInside.contains(folder) && !library.mayWrite(folder)) {
      throw Diagnostic.error(
              library.environment().display(folder)
                  + " is a link that leads out of the project or into .git, to "
                  + Folders.resolved(folder))
          .help("if you made that link, pass --trust")
          .usageError();
    }
    foldersInside.add(folder);
  }
}
