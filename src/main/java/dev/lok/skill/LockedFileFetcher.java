package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.TreeEntry;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockEntry;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/// Fetches exactly the files that a lock entry describes, and rejects any others.
public record LockedFileFetcher(SkillLibrary library) {
  /// Returns the locked files, including any edits that were accepted.
  public SkillFiles locked(LockEntry lockEntry) throws InterruptedException {
    if (lockEntry.origin() != null && !lockEntry.hasAcceptedEdits()) {
      return upstream(lockEntry);
    }
    return library
        .cache()
        .get(lockEntry.sha256())
        .orElseThrow(
            () ->
                Diagnostic.error(
                        "`"
                            + lockEntry.name()
                            + "` was locked from a project's own files, and no source has those files"
                            + (library.cache().isDamaged(lockEntry.sha256())
                                ? "; their copy in the cache is damaged"
                                : ""))
                    .help(
                        "take them from the project's git; if it lacks them, whoever locked them should commit "
                            + library
                                .environment()
                                .display(
                                    library.paths().placeOf(lockEntry.kind(), lockEntry.name()))
                            + (lockEntry.origin() == null
                                ? ""
                                : "; `lok skill update --force` takes the source's files instead"))
                    .objection());
  }

  /// Returns the files as the source had them when they were locked.
  public SkillFiles upstream(LockEntry lockEntry) throws InterruptedException {
    LockedSource origin = lockEntry.origin();
    if (origin == null) {
      return locked(lockEntry);
    }
    library.sources().requireAllowed(origin);
    Optional<SkillFiles> cached =
        origin.commit() == null ? library.cache().get(lockEntry.upstream()) : Optional.empty();
    if (cached.isPresent()) {
      return cached.get();
    }
    SkillFiles content = read(lockEntry, origin, source(lockEntry, origin));
    if (origin.commit() == null) {
      library.cache().put(content);
    }
    return content;
  }

  /// Fetches an entry's commit, and returns a task that does the rest of [#locked] on any thread.
  /// The result is empty if no commit has the files or the fetch fails, which `locked` then
  /// reports.
  public Optional<Supplier<SkillFiles>> readerOfCommit(LockEntry lockEntry)
      throws InterruptedException {
    LockedSource origin = lockEntry.origin();
    if (origin == null || origin.commit() == null || lockEntry.hasAcceptedEdits()) {
      return Optional.empty();
    }
    try {
      Snapshot snapshot = library.sources().locked(origin);
      return Optional.of(() -> read(lockEntry, origin, snapshot));
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }

  private SkillFiles read(LockEntry lockEntry, LockedSource origin, Snapshot snapshot) {
    SkillFiles content = library.sources().content(snapshot, origin.path(), lockEntry.upstream());
    if (!content.digest().equals(lockEntry.upstream()) || !fits(content, lockEntry.kind())) {
      throw Diagnostic.error(
              "the files of `"
                  + lockEntry.name()
                  + "` in "
                  + origin.label()
                  + " do not match the lock\nlocked: "
                  + lockEntry.upstream()
                  + "\nfound:  "
                  + content.digest())
          .help(
              (origin.commit() == null ? "the source has changed" : "the lock may have been edited")
                  + "; if you trust the source, `lok skill update` takes what it has now")
          .objection();
    }
    return content;
  }

  /// Like [#upstream], but returns empty if the files are no longer available.
  public Optional<SkillFiles> ifAvailable(LockEntry lockEntry) throws InterruptedException {
    try {
      return Optional.of(upstream(lockEntry));
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }

  /// Returns the lock entry that edited files started from, according to this machine's install
  /// record. [MergeBaseFinder] is more accurate when the source has a history.
  public LockEntry ancestor(LibraryEntry entry, LockEntry lockEntry) {
    return library.installed(entry).digest().equals(lockEntry.sha256())
            || lockEntry.hasAcceptedEdits()
        ? lockEntry
        : library
            .installRecord()
            .at(entry.place())
            .filter(old -> old.origin() != null)
            .orElse(lockEntry);
  }

  /// Whether the source's files differ from the locked ones, in content or in executable bits.
  public boolean differs(LibraryEntry entry, LockEntry lockEntry, SkillFiles latest)
      throws InterruptedException {
    return !latest.digest().equals(lockEntry.upstream())
        || (entry.isPresent()
            && !library.installed(entry).cachedContent().executables().equals(latest.executables())
            && !upstream(lockEntry).executables().equals(latest.executables()));
  }

  /// The source's current files, and their location.
  public record Latest(LockedSource origin, SkillFiles content) {}

  /// Fetches the latest version. A skill that has moved is followed if exactly one skill has its
  /// name.
  public Latest latest(LockEntry lockEntry, LockedSource origin) throws InterruptedException {
    Snapshot now = library.sources().latest(origin);
    String path =
        isAt(now.tree(), origin.path(), lockEntry.kind())
            ? origin.path()
            : onlyPathOf(now, lockEntry.kind(), lockEntry.name())
                .orElseThrow(
                    () ->
                        Diagnostic.error(
                                "`"
                                    + lockEntry.name()
                                    + "` is no longer in "
                                    + now.origin().label())
                            .help(
                                "your copy stays; remove it, or add it from its new place with --force")
                            .failure());
    return new Latest(
        now.origin().at(path), library.sources().content(now, path, lockEntry.upstream()));
  }

  public static boolean isAt(SourceTree tree, String path, LockEntry.Kind kind) {
    return tree.find(path)
        .filter(
            spot ->
                kind == LockEntry.Kind.SKILL
                    ? SkillFile.among(SourceTree.itemsOf(spot).keySet()).isPresent()
                    : spot.item() instanceof TreeEntry.File)
        .isPresent();
  }

  /// Returns the path of the entry with this name, or empty if there is not exactly one.
  public static Optional<String> onlyPathOf(Snapshot snapshot, LockEntry.Kind kind, String name) {
    List<SourceEntry> namesakes =
        SourceEntry.allIn(snapshot, kind, "").stream()
            .filter(sourceEntry -> sourceEntry.name().equals(name))
            .toList();
    return namesakes.size() == 1 ? Optional.of(namesakes.getFirst().path()) : Optional.empty();
  }

  /// Opens the locked source. If that fails and the cached copy is damaged, the error says so.
  private Snapshot source(LockEntry lockEntry, LockedSource origin) throws InterruptedException {
    try {
      return library.sources().locked(origin);
    } catch (DiagnosticException e) {
      if (origin.commit() != null || !library.cache().isDamaged(lockEntry.upstream())) {
        throw e;
      }
      throw Diagnostic.error(
              "the copy of `"
                  + lockEntry.name()
                  + "` in the cache is damaged"
                  + (library.sources().isOffline() && !library.sources().isAtHand(origin)
                      ? ""
                      : ", and " + e.firstError().message()))
          .help(e.firstError().help())
          .failure();
    }
  }

  private static boolean fits(SkillFiles content, LockEntry.Kind kind) {
    return content.files().containsKey("") == (kind != LockEntry.Kind.SKILL);
  }
}
