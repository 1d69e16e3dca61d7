package dev.lok.skill.ops;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Folders;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.Linker;
import dev.lok.skill.LockedFileFetcher;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.spec.FolderNames;
import dev.lok.skill.store.AgentLink;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// The changes to a library that need no source: link, lock and remove.
public record Upkeep(SkillLibrary library) {
  /// Links every skill in the store, locked or not, and clears away links to skills that are gone.
  public List<OperationResult> link(List<String> names, LinkOptions linkOptions) {
    library.mendTextLinks();
    try (var transaction = new LibraryTransaction(library, false)) {
      var linker = new Linker(transaction, linkOptions);
      var results = new ArrayList<OperationResult>();
      for (LibraryEntry entry : transaction.holdings(names)) {
        if (entry.kind() == LockEntry.Kind.SKILL) {
          results.add(link(entry, linker));
        }
      }
      for (LibraryEntry gone :
          names.isEmpty() ? VerifyOperation.strays(library) : List.<LibraryEntry>of()) {
        unlink(gone, transaction);
        results.add(OperationResult.of(gone, OperationResult.State.REMOVED));
      }
      transaction.commit();
      return results;
    }
  }

  /// Accepts the files as they are. A skill that is not locked is taken only if it is named.
  public List<OperationResult> lock(List<String> names) throws InterruptedException {
    try (var transaction = new LibraryTransaction(library, false)) {
      var linker = new Linker(transaction, LinkOptions.EXISTING);
      var results = new ArrayList<OperationResult>();
      for (LibraryEntry entry : transaction.holdings(names)) {
        OperationResult.State state = VerifyOperation.stateOf(entry, library);
        results.add(
            switch (state) {
              case MODIFIED -> lock(entry, transaction, linker);
              case UNLOCKED ->
                  names.isEmpty()
                      ? OperationResult.of(entry, state)
                      : lock(entry, transaction, linker);
              case MISSING, STALE -> notInstalled(entry);
              default -> OperationResult.of(entry, state);
            });
      }
      transaction.commit();
      return results;
    }
  }

  /// Locks a skill to a place that now has these files. Its own files stay as they are.
  public LibraryEntry follow(LibraryEntry entry, LockedSource origin, SkillFiles content)
      throws InterruptedException {
    try (var transaction = new LibraryTransaction(library, false)) {
      var lockEntry =
          new LockEntry(entry.kind(), entry.name(), origin, content.digest(), content.digest());
      LockEntry earlier = transaction.pinAt(entry.place());
      if (earlier != null
          && earlier.origin() != null
          && earlier.sha256().equals(lockEntry.sha256())
          && !earlier.hasAcceptedEdits()
          && new LockedFileFetcher(library)
              .ifAvailable(earlier).stream()
                  .allMatch(files -> files.executables().equals(content.executables()))) {
        transaction.placed(earlier, () -> content);
        transaction.commit();
        return entry;
      }
      transaction.pin(lockEntry);
      transaction.placed(lockEntry, () -> content);
      transaction.commit();
      return LibraryEntry.of(lockEntry, library.paths());
    }
  }

  /// Removes all that are named, or none.
  public List<OperationResult> remove(LockEntry.Kind kind, List<String> names) {
    try (var transaction = new LibraryTransaction(library, false)) {
      List<LibraryEntry> named = transaction.holdings(names);
      List<LibraryEntry> entries = named.stream().filter(entry -> entry.kind() == kind).toList();
      for (LibraryEntry other : named) {
        if (entries.stream().noneMatch(entry -> entry.name().equals(other.name()))) {
          throw Diagnostic.error("`" + other.name() + "` is not a " + MessageText.keyword(kind))
              .help("use `lok " + MessageText.keyword(other.kind()) + " remove`")
              .usageError();
        }
      }
      for (LibraryEntry entry : entries) {
        LockEntry lockEntry = entry.lockEntry();
        if (lockEntry == null) {
          throw Diagnostic.error(
                  "`"
                      + entry.name()
                      + "` is not in the lock, and lok removes only what it put there")
              .help(
                  "delete "
                      + library.environment().display(entry.place())
                      + " yourself, then run `lok skill link`")
              .failure();
        }
        if (entry.isPresent()
            && (lockEntry.origin() == null
                || !library.installed(entry).digest().equals(lockEntry.upstream()))) {
          transaction.backUp(entry.place());
        }
        unlink(entry, transaction);
        transaction.remove(entry);
      }
      transaction.commit();
      return entries.stream()
          .map(entry -> OperationResult.of(entry, OperationResult.State.REMOVED))
          .toList();
    }
  }

  private OperationResult link(LibraryEntry entry, Linker linker) {
    if (!entry.isPresent()) {
      return notInstalled(entry);
    }
    Linker.Result links =
        linker.link(
            entry, library.installed(entry).digest(), library.installed(entry)::cachedContent);
    var problems = new ArrayList<>(links.obstacles());
    if (linker.missesNamedAgent()) {
      problems.add(Diagnostic.error("an agent that you named gets no skills"));
    }
    return OperationResult.of(
            entry,
            !problems.isEmpty()
                ? OperationResult.State.FAILED
                : links.changed() ? OperationResult.State.LINKED : OperationResult.State.OK)
        .seenBy(links.agents())
        .because(problems);
  }

  private OperationResult lock(LibraryEntry entry, LibraryTransaction transaction, Linker linker)
      throws InterruptedException {
    MergeBaseFinder.requireLockedVersionSeen(library, entry);
    SkillFiles content = library.installed(entry).toLock();
    Optional<String> link =
        content.files().entrySet().stream()
            .filter(file -> file.getValue().mode() == Blob.Mode.LINK)
            .map(Map.Entry::getKey)
            .findFirst();
    if (link.isPresent()) {
      throw Diagnostic.error("`" + entry.name() + "` holds a symlink, " + link.get())
          .help("a lock covers files only; put a copy in its place")
          .failure();
    }
    if (Folders.isTaken(entry.place().resolve(".git"))) {
      throw Diagnostic.error(
              "`" + entry.name() + "` is a git clone, and no two clones have the same files")
          .help("move it elsewhere, and add it from its repository")
          .failure();
    }
    if (!library.paths().placeOf(entry.kind(), entry.name()).equals(entry.place())) {
      throw Diagnostic.error("the folder `" + entry.folder() + "` has no plain name")
          .help("rename it to " + FolderNames.slug(entry.name()))
          .failure();
    }
    LockEntry lockEntry =
        requireNonNullElse(
                entry.lockEntry(), new LockEntry(entry.kind(), entry.name(), null, "", ""))
            .accepting(content.digest());
    transaction.pin(lockEntry);
    transaction.placed(lockEntry, () -> content);
    transaction.remember(content);
    var _ = linker.linkOrWarn(entry, lockEntry.sha256(), () -> content);
    if (lockEntry.origin() == null || lockEntry.hasAcceptedEdits()) {
      library
          .listener()
          .note(
              "No source has these files, so commit "
                  + library.environment().display(entry.place())
                  + " with the lock.");
    }
    return OperationResult.of(
        LibraryEntry.of(lockEntry, library.paths()), OperationResult.State.LOCKED);
  }

  void unlink(LibraryEntry entry, LibraryTransaction transaction) {
    var _ = unlink(entry, transaction, false);
  }

  /// Removes a skill's links and copies, and says whether there were any.
  ///
  /// @param lacksRecords whether lok's record of its copies is lost, so that only bytes can tell
  boolean unlink(LibraryEntry entry, LibraryTransaction transaction, boolean lacksRecords) {
    boolean found = false;
    for (AgentLink agentLink : library.slotsOf(entry)) {
      AgentLink.State state = agentLink.state();
      boolean needsBackup =
          state == AgentLink.State.EDITED_COPY
              || (state == AgentLink.State.FOREIGN
                  && lacksRecords
                  && Linker.looksLikeCopy(library, agentLink, entry));
      if (needsBackup) {
        transaction.backUp(agentLink.path());
      }
      if (needsBackup
          || state == AgentLink.State.LINK
          || state == AgentLink.State.COPY
          || agentLink.isTextLink()) {
        transaction.dropLitter(entry, agentLink.path());
        transaction.stage(agentLink::clear);
        found = true;
      } else if (state != AgentLink.State.ABSENT && agentLink.agentFolder().isDetected()) {
        library
            .listener()
            .note(
                library.environment().display(agentLink.path())
                    + " stays, since lok did not put it there.");
      }
    }
    return found;
  }

  static OperationResult notInstalled(LibraryEntry entry) {
    return OperationResult.failed(
        entry,
        Diagnostic.error("`" + entry.name() + "` is not installed as it is locked")
            .help("run `lok skill install`")
            .failure());
  }
}
