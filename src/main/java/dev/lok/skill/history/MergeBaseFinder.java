package dev.lok.skill.history;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.git.TrackedFolder;
import dev.lok.skill.InstalledFiles;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LockedFileFetcher;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Merge;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.history.MergeBase.Certainty;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockEntry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Finds the version in a git source's history that an edited skill is based on.
///
/// The lock alone cannot tell, because `git pull` may update the lock and leave the files
/// unchanged. With a base that is too new, each change that the files never had looks like an edit
/// that undoes it. So the base is the newest version whose changes are all in the files.
///
/// The project's commits and this machine's install record can only show that the files once had a
/// version. The search then need not look further back, and an edit may change what that version
/// brought.
public final class MergeBaseFinder {
  private final SkillLibrary library;
  private final LibraryEntry entry;
  private final LockEntry lockEntry;
  private final LockedFileFetcher lockedFiles;
  private final VersionHistory history;
  private final InstalledFiles installed;
  private final Optional<TrackedFolder> tracked;

  /// Finds the base of a skill that has a source.
  ///
  /// @param tip the newest commit to consider, with the skill's path in it
  /// @param isSent whether this user has submitted the version with a given digest
  public static MergeBase find(
      SkillLibrary library, LibraryEntry entry, LockedSource tip, Predicate<String> isSent)
      throws InterruptedException {
    LockEntry lockEntry = requireNonNull(entry.lockEntry());
    var lockedFiles = new LockedFileFetcher(library);
    return tip.commit() == null
        ? MergeBase.certain(lockedFiles.ifAvailable(lockedFiles.ancestor(entry, lockEntry)))
        : new MergeBaseFinder(library, entry, lockEntry, tip).find(isSent);
  }

  /// As [#find], for a command that publishes nothing. A stranger's repository may be large, so its
  /// history is fetched only if nothing shows that the files have had the locked version.
  public static MergeBase findCheaply(SkillLibrary library, LibraryEntry entry, LockedSource tip)
      throws InterruptedException {
    LockEntry lockEntry = requireNonNull(entry.lockEntry());
    return hasHadLocked(library, entry) && !library.sources().keepsHistory(tip)
        ? MergeBase.certain(new LockedFileFetcher(library).ifAvailable(lockEntry))
        : find(library, entry, tip, _ -> false);
  }

  /// Throws a `DiagnosticException` if the files may lack a change that the locked version has.
  /// Locking them would tell everyone that they undo it.
  public static void requireLockedVersionSeen(SkillLibrary library, LibraryEntry entry)
      throws InterruptedException {
    LockedSource origin = entry.origin();
    if (origin == null || origin.commit() == null) {
      return;
    }
    MergeBase base;
    Optional<SkillFiles> locked;
    try {
      if (hasHadLocked(library, entry)) {
        return;
      }
      base = find(library, entry, origin, _ -> false);
      locked = new LockedFileFetcher(library).ifAvailable(requireNonNull(entry.lockEntry()));
    } catch (DiagnosticException e) {
      library
          .listener()
          .warn(
              Diagnostic.warning(
                  "cannot tell whether `"
                      + entry.name()
                      + "` has all changes of the locked version: "
                      + e.firstError().message()));
      return;
    }
    if (!base.isCertain() || locked.filter(base::is).isEmpty()) {
      throw Diagnostic.error(
              "`" + entry.name() + "` lacks a change of the locked version, so it is not locked")
          .help("run `lok skill update " + entry.name() + "` first, which keeps your edits")
          .failure();
    }
  }

  private static boolean hasHadLocked(SkillLibrary library, LibraryEntry entry) {
    LockEntry lockEntry = requireNonNull(entry.lockEntry());
    return library.installed(entry).digest().equals(lockEntry.sha256())
        || placed(library, entry)
            .filter(old -> old.upstream().equals(lockEntry.upstream()))
            .isPresent();
  }

  private MergeBaseFinder(
      SkillLibrary library, LibraryEntry entry, LockEntry lockEntry, LockedSource tip)
      throws InterruptedException {
    this.library = library;
    this.entry = entry;
    this.lockEntry = lockEntry;
    lockedFiles = new LockedFileFetcher(library);
    history = new VersionHistory(library, entry, tip);
    installed = library.installed(entry);
    tracked = TrackedFolder.at(entry.place(), library.git());
  }

  private MergeBase find(Predicate<String> isSent) throws InterruptedException {
    int locked = history.numberOf(lockEntry);
    Optional<LockEntry> placed = placed(library, entry);
    if (locked < 0) {
      return new MergeBase(
          placed.isPresent() ? lockedFiles.ifAvailable(placed.get()) : filesOf(newestHeld(-1)),
          Certainty.REWRITTEN);
    }
    int recorded = placed.map(history::numberOf).orElse(-1);
    // The files have had the version `oldest`, and are taken to have had `expected`.
    int oldest;
    int expected;
    if ((lockEntry.hasAcceptedEdits() && installed.digest().equals(lockEntry.sha256()))
        || wasCommitted(locked)) {
      oldest = firstLike(locked);
      expected = locked;
    } else if (recorded >= 0) {
      int both = Math.min(recorded, locked);
      oldest = isRolledBack(both) ? -1 : both;
      expected = recorded;
    } else if (placed.isPresent()) {
      // The lock has changed to another source, or to a new history, since lok wrote the files.
      return new MergeBase(lockedFiles.ifAvailable(placed.get()), Certainty.LACKS_A_CHANGE);
    } else {
      oldest = -1;
      expected = locked;
    }
    int base = newestHeld(oldest);
    if (base < expected && !mergesAlike(base, expected)) {
      return new MergeBase(filesOf(base), Certainty.LACKS_A_CHANGE);
    }
    return afterProposals(Math.max(base, expected), isSent);
  }

  /// The newest version from `oldest` on that the files hold all of, or -1.
  private int newestHeld(int oldest) {
    for (int number = history.size() - 1; number >= Math.max(oldest, 0); number--) {
      SkillFiles version = history.files(number);
      SkillFiles own = ownBeside(version);
      boolean holdsAll =
          IntStream.iterate(number - 1, each -> each >= Math.max(oldest, 0), each -> each - 1)
              .noneMatch(earlier -> Overlap.exists(version, own, history.files(earlier)));
      if (holdsAll && (oldest >= 0 || resembles(own, version))) {
        return number;
      }
    }
    return -1;
  }

  /// Moves the base past the user's own merged submissions, so that later edits to the same lines
  /// do not conflict with them.
  private MergeBase afterProposals(int base, Predicate<String> isSent) {
    int reached = base;
    while (reached + 1 < history.size() && isSent.test(history.get(reached + 1).digest())) {
      Merge merge = merge(reached, reached + 1);
      if (merge.conflicts().isEmpty()
          && !Overlap.isSame(merge.content(), ownBeside(merge.content()))) {
        return new MergeBase(filesOf(reached), Certainty.LACKS_A_CHANGE);
      }
      reached++;
    }
    return MergeBase.certain(filesOf(reached));
  }

  /// Whether the files share most of a version's text. Two people may give two skills one name.
  private static boolean resembles(SkillFiles own, SkillFiles version) {
    Set<String> theirs = linesOf(version);
    Set<String> ours = linesOf(own);
    return theirs.isEmpty() || theirs.stream().filter(ours::contains).count() * 2 > theirs.size();
  }

  /// Returns the lines of all files. Frontmatter is left out, because it is similar in all skills.
  private static Set<String> linesOf(SkillFiles content) {
    return content.files().entrySet().stream()
        .flatMap(
            file ->
                (file.getKey().equalsIgnoreCase(SkillFile.NAME)
                        ? SkillFile.read(file.getValue().bytes(), file.getKey()).body()
                        : file.getValue().text())
                    .lines())
        .filter(line -> !line.isBlank())
        .collect(toSet());
  }

  private boolean mergesAlike(int one, int other) {
    if (one >= 0 && Overlap.isSame(history.files(one), history.files(other))) {
      return true;
    }
    List<Merge> merges =
        Stream.of(one, other).map(number -> merge(number, history.size() - 1)).toList();
    return merges.stream().allMatch(merge -> merge.conflicts().isEmpty())
        && Overlap.isSame(merges.getFirst().content(), merges.getLast().content());
  }

  /// Whether the project's current branch has had this version in the skill's folder.
  private boolean wasCommitted(int number) throws InterruptedException {
    if (tracked.isPresent()) {
      List<Map<String, String>> spellings =
          List.of(ids(history.files(number)), ids(history.files(number).withLineFeeds()));
      for (String commit : tracked.get().commits()) {
        if (spellings.contains(tracked.get().files(commit))) {
          return true;
        }
      }
    }
    return false;
  }

  /// Whether something other than an edit may have restored an earlier version without lok
  /// recording it, such as a restored backup or a git checkout of some files. Undoing the user's
  /// own commits does not count.
  private boolean isRolledBack(int recorded) throws InterruptedException {
    Map<String, String> committed = tracked.isEmpty() ? Map.of() : tracked.get().files("HEAD");
    SkillFiles own = ownBeside(history.files(recorded));
    Map<String, String> ids = ids(own);
    var changed = Overlap.changedPaths(history.files(recorded), own);
    List<String> fromGit =
        changed.stream()
            .filter(path -> !committed.isEmpty())
            .filter(path -> committed.getOrDefault(path, "").equals(ids.getOrDefault(path, "")))
            .toList();
    for (int number = recorded - 1; number >= 0 && !changed.isEmpty(); number--) {
      var differing = Overlap.changedPaths(history.files(number), own);
      if (differing.isEmpty() || !differing.containsAll(fromGit)) {
        String user = library.git().authorEmail();
        return IntStream.rangeClosed(number + 1, recorded)
            .anyMatch(undone -> !history.get(undone).author().equalsIgnoreCase(user));
      }
    }
    return false;
  }

  /// Returns the first version with the same files. A source may return to earlier files, and the
  /// installed files cannot show which of the two versions they came from.
  private int firstLike(int number) {
    return IntStream.rangeClosed(0, number)
        .filter(each -> history.get(each).digest().equals(history.get(number).digest()))
        .findFirst()
        .orElse(number);
  }

  private Optional<SkillFiles> filesOf(int number) {
    return number < 0 ? Optional.empty() : Optional.of(history.files(number));
  }

  /// Returns the installed files without the changes made by git's settings, which lok can
  /// recognise only by comparing them with a version.
  private SkillFiles ownBeside(SkillFiles version) {
    return installed.against(version);
  }

  /// Merges the installed files with the version `theirs`, starting from the version `base`.
  private Merge merge(int base, int theirs) {
    SkillFiles other = history.files(theirs);
    return Merge.of(
        filesOf(base).orElse(SkillFiles.NONE), ownBeside(filesOf(base).orElse(other)), other);
  }

  private static Map<String, String> ids(SkillFiles content) {
    var ids = new HashMap<String, String>();
    for (Map.Entry<String, Blob> file : content.files().entrySet()) {
      ids.put(file.getKey(), TrackedFolder.idOf(file.getValue().bytes()));
    }
    return ids;
  }

  private static Optional<LockEntry> placed(SkillLibrary library, LibraryEntry entry) {
    return library.installRecord().at(entry.place()).filter(old -> old.origin() != null);
  }
}
