package dev.lok.skill.ops;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.files.Folders;
import dev.lok.skill.AgentFrontmatter;
import dev.lok.skill.InstalledFiles;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LitterKeeping;
import dev.lok.skill.LockedFileFetcher;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Change;
import dev.lok.skill.content.FileHashes;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.live.LiveSkill;
import dev.lok.skill.store.AgentLink;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Compares the installed files and links with the lock. It changes nothing.
public record VerifyOperation(SkillLibrary library) {
  /// Compares only the skill's files with the lock. It checks neither links nor sources.
  public static OperationResult.State stateOf(LibraryEntry libraryEntry, SkillLibrary library) {
    return stateOf(libraryEntry, library.installed(libraryEntry), library);
  }

  private static OperationResult.State stateOf(
      LibraryEntry libraryEntry, InstalledFiles installed, SkillLibrary library) {
    if (libraryEntry.lockEntry() == null) {
      return OperationResult.State.UNLOCKED;
    }
    if (libraryEntry.isLive()) {
      return new LiveSkill(library, libraryEntry).isInstalled()
          ? OperationResult.State.LIVE
          : OperationResult.State.MISSING;
    }
    if (!libraryEntry.isPresent()) {
      return OperationResult.State.MISSING;
    }
    if (library.liveLink(libraryEntry.place()).isInPlace()) {
      return OperationResult.State.STALE;
    }
    if (installed.digest().equals(libraryEntry.lockEntry().sha256())) {
      return OperationResult.State.OK;
    }
    return library.isBehind(libraryEntry)
        ? OperationResult.State.STALE
        : OperationResult.State.MODIFIED;
  }

  /// Checks a live skill's folder and the store's link to it.
  static OperationResult ofLive(LibraryEntry entry, SkillLibrary library) {
    var live = new LiveSkill(library, entry);
    Optional<Diagnostic> problem =
        live.obstacle()
            .or(
                () ->
                    live.isInstalled()
                        ? Optional.empty()
                        : Optional.of(notInstalled(entry).problems().getFirst()));
    return problem.isPresent()
        ? OperationResult.of(entry, OperationResult.State.MISSING).because(problem.get())
        : OperationResult.of(entry, OperationResult.State.LIVE)
            .at("not hashed: agents read the folder as it is now", "");
  }

  public List<OperationResult> verify(List<String> names) throws InterruptedException {
    library.requireLock();
    var frontmatter = new AgentFrontmatter(library);
    var results = new ArrayList<OperationResult>();
    for (LibraryEntry libraryEntry : library.named(names)) {
      results.add(
          libraryEntry.isLive()
              ? verifyLive(libraryEntry, frontmatter)
              : verify(libraryEntry, frontmatter));
    }
    if (names.isEmpty()) {
      for (LibraryEntry gone : strays(library)) {
        results.add(
            OperationResult.of(gone, OperationResult.State.BROKEN)
                .changing(brokenLinks(gone, AgentLink.State.LINK))
                .because(
                    Diagnostic.error("some links lead to no skill")
                        .help("`lok skill link` repairs them")));
      }
    }
    return results;
  }

  /// The skills that are neither locked nor in the store, and that links still point at.
  static List<LibraryEntry> strays(SkillLibrary library) {
    return Stream.concat(
            strays(library, LockEntry.Kind.SKILL, library.paths().store()).stream(),
            strays(library, LockEntry.Kind.SUBAGENT, library.paths().subagents()).stream())
        .toList();
  }

  private static List<LibraryEntry> strays(
      SkillLibrary library, LockEntry.Kind kind, Path storeFolder) {
    Path store = Folders.resolved(storeFolder);
    Set<Path> locked =
        library.readLock().stream()
            .map(lockEntry -> LibraryEntry.of(lockEntry, library.paths()).place())
            .collect(toSet());
    return library.agentFolders(kind).stream()
        .flatMap(agentFolder -> Folders.list(agentFolder.folder()).stream())
        .filter(
            entry ->
                !Files.exists(entry)
                    && Folders.resolved(entry)
                        .equals(store.resolve(requireNonNull(entry.getFileName()))))
        .map(entry -> String.valueOf(entry.getFileName()))
        .distinct()
        .map(name -> LibraryEntry.unlocked(kind, storeFolder.resolve(name)))
        .filter(libraryEntry -> !locked.contains(libraryEntry.place()))
        .toList();
  }

  private OperationResult verifyLive(LibraryEntry entry, AgentFrontmatter frontmatter) {
    OperationResult result = ofLive(entry, library);
    if (result.state() != OperationResult.State.LIVE) {
      return result;
    }
    warnOfMissingLinks(entry);
    List<Change> changes = inAgentFolders(entry, requireNonNull(entry.lockEntry()), frontmatter);
    return changes.isEmpty()
        ? result
        : OperationResult.of(entry, OperationResult.State.BROKEN)
            .changing(changes)
            .because(agentsDiffer());
  }

  private static Diagnostic agentsDiffer() {
    return Diagnostic.error("some agents do not see the locked files")
        .help("`lok skill link` repairs links, and with --force replaces what is in their way");
  }

  private OperationResult verify(LibraryEntry libraryEntry, AgentFrontmatter frontmatter)
      throws InterruptedException {
    InstalledFiles installed = library.installed(libraryEntry);
    OperationResult.State state = stateOf(libraryEntry, installed, library);
    LockEntry lockEntry = libraryEntry.lockEntry();
    if (lockEntry != null
        && state == OperationResult.State.MODIFIED
        && new Diagnostics()
            .attempt(() -> installed.content().digest())
            .equals(Optional.of(lockEntry.sha256()))) {
      state = OperationResult.State.OK; // Only the source could show that they match.
    }
    if (lockEntry == null) {
      return OperationResult.of(libraryEntry, state);
    }
    if (state == OperationResult.State.MISSING || state == OperationResult.State.STALE) {
      return OperationResult.of(libraryEntry, state)
          .because(
              Diagnostic.error("some of what is locked is not installed")
                  .help("run `lok skill install`"));
    }
    var changes = new ArrayList<Change>();
    var problems = new ArrayList<Diagnostic>();
    if (state == OperationResult.State.MODIFIED) {
      problems.add(
          Diagnostic.error("some files differ from the lock")
              .help(
                  "`lok skill diff` shows how, `lok skill install` restores them, and `lok skill lock` accepts them"));
      try {
        SkillFiles content = installed.content();
        if (content.withLineFeeds().digest().equals(lockEntry.sha256())) {
          problems.add(
              Diagnostic.warning(
                      "some differ only in their line endings, and no git checkout here explains that")
                  .help(
                      "if they were copied from a checkout, add `.agents/skills/** -text` to its .gitattributes"));
        }
        changes.addAll(
            content
                .manifest()
                .changesSince(new LockedFileFetcher(library).locked(lockEntry).manifest()));
      } catch (DiagnosticException e) {
        problems.add(
            Diagnostic.warning(
                    "cannot tell which files of `"
                        + libraryEntry.name()
                        + "` differ: "
                        + e.firstError().message())
                .help(e.firstError().help()));
      }
    }
    List<Change> ofAgents = inAgentFolders(libraryEntry, lockEntry, frontmatter);
    if (!ofAgents.isEmpty()) {
      changes.addAll(ofAgents);
      problems.add(agentsDiffer());
    }
    warnOfMissingLinks(libraryEntry);
    noteWhatWasPassedOver(libraryEntry, installed, state == OperationResult.State.OK);
    return OperationResult.of(
            libraryEntry,
            state == OperationResult.State.OK && !changes.isEmpty()
                ? OperationResult.State.BROKEN
                : state)
        .changing(changes)
        .because(problems);
  }

  /// Broken links, and the files in which an agent's own folder of that name differs.
  private List<Change> inAgentFolders(
      LibraryEntry libraryEntry, LockEntry lockEntry, AgentFrontmatter frontmatter) {
    frontmatter.warnOfUnused(libraryEntry);
    var changes = new ArrayList<>(brokenLinks(libraryEntry, AgentLink.State.BROKEN_LINK));
    for (AgentLink link : library.slotsOf(libraryEntry)) {
      AgentLink.State state = link.state();
      if (!library.isChosen(libraryEntry, link.agentFolder())) {
        if (state == AgentLink.State.LINK
            || state == AgentLink.State.COPY
            || state == AgentLink.State.EDITED_COPY) {
          changes.add(new Change(library.environment().display(link.path()), Change.Kind.ADDED));
        }
        continue;
      }
      boolean hasKeys = frontmatter.hasKeys(libraryEntry, link.agentFolder());
      boolean isRead =
          switch (state) {
            case COPY, EDITED_COPY -> true;
            case FOREIGN ->
                link.agentFolder().isDetected()
                    && !library.isSource(lockEntry.origin(), link.path());
            case LINK -> hasKeys;
            case ABSENT, BROKEN_LINK -> false;
          };
      InstalledFiles installed = library.installed(libraryEntry);
      if (isRead && (hasKeys || !installed.at(link.path()).digest().equals(lockEntry.sha256()))) {
        FileHashes expected =
            hasKeys
                ? frontmatter
                    .applied(libraryEntry, link.agentFolder(), installed.cachedContent())
                    .manifest()
                : installed.manifest();
        installed
            .at(link.path())
            .manifest()
            .changesSince(expected)
            .forEach(
                change ->
                    changes.add(
                        new Change(
                            library.environment().display(link.path().resolve(change.path())),
                            change.kind())));
      }
    }
    return changes;
  }

  /// A correct link also counts as broken if the skill that it points to is gone.
  private List<Change> brokenLinks(LibraryEntry libraryEntry, AgentLink.State broken) {
    return library.slotsOf(libraryEntry).stream()
        .filter(
            link -> link.state() == broken && library.isChosen(libraryEntry, link.agentFolder()))
        .map(
            link -> new Change(library.environment().display(link.path()), Change.Kind.BROKEN_LINK))
        .toList();
  }

  /// Files that the digest ignores can hold code, and a script with CRLF line endings may not run,
  /// so the user is told about both.
  private void noteWhatWasPassedOver(
      LibraryEntry libraryEntry, InstalledFiles installed, boolean isLocked) {
    String place = library.environment().display(libraryEntry.place());
    List<String> litter = new Diagnostics().attempt(installed::litter).orElse(List.of());
    if (!litter.isEmpty()) {
      library
          .listener()
          .note("The litter in " + place + " is not checked: " + LitterKeeping.named(litter));
    }
    if (isLocked && !installed.hasLockedBytes()) {
      library
          .listener()
          .note(
              "Git has changed line endings or links in "
                  + place
                  + "; `lok skill install` writes the locked bytes.");
    }
  }

  /// A missing link is only a warning, because the agent may have been installed after the skill.
  private void warnOfMissingLinks(LibraryEntry libraryEntry) {
    library.slotsOf(libraryEntry).stream()
        .filter(link -> link.agentFolder().isDetected() && link.state() == AgentLink.State.ABSENT)
        .filter(link -> library.isChosen(libraryEntry, link.agentFolder()))
        .forEach(
            link ->
                library
                    .listener()
                    .note(
                        library.environment().display(link.path())
                            + " is not linked; `lok skill link` links it"));
  }

  static OperationResult notInstalled(LibraryEntry entry) {
    return OperationResult.failed(
        entry,
        Diagnostic.error("`" + entry.name() + "` is not installed as it is locked")
            .help("run `lok skill install`")
            .failure());
  }
}
