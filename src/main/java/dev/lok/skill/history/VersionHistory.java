package dev.lok.skill.history;

import dev.lok.git.Mirror;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LockedFileFetcher;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/// The versions of one skill or workflow in a git source, numbered from the oldest.
///
/// Files are read when they are asked for, since all versions together may not fit in memory.
public final class VersionHistory {
  /// @param author the email address in the commit that brought it
  record Version(LockedSource origin, String digest, String author) {}

  private final SkillLibrary library;
  private final List<Version> versions = new ArrayList<>();
  private final Map<String, Integer> byCommit = new HashMap<>();

  /// Reads every commit up to that of `tip`, since a linked file changes the skill from outside its
  /// folder.
  public VersionHistory(SkillLibrary library, LibraryEntry entry, LockedSource tip)
      throws InterruptedException {
    this.library = library;
    List<Mirror.Commit> commits = library.sources().history(tip);
    Map<String, LockedSource> places = places(entry, tip, commits);
    SkillFiles last = null;
    for (Mirror.Commit commit : commits.reversed()) {
      LockedSource place = places.get(commit.id());
      if (place != null) {
        SkillFiles content = read(place);
        if (last == null || !Overlap.isSame(last, content)) {
          versions.add(new Version(place, content.digest(), commit.author()));
        }
        byCommit.put(commit.id(), versions.size() - 1);
        last = content;
      }
    }
  }

  int size() {
    return versions.size();
  }

  Version get(int number) {
    return versions.get(number);
  }

  SkillFiles files(int number) {
    return read(get(number).origin());
  }

  /// Returns the number of the version that a lock entry records, or -1. The digest decides if the
  /// commit does not match, because a rebase keeps the files and changes the commit.
  public int numberOf(LockEntry lockEntry) {
    Integer number = lockEntry.origin() == null ? null : byCommit.get(lockEntry.origin().commit());
    return number != null && get(number).digest().equals(lockEntry.upstream())
        ? number
        : IntStream.range(0, size())
            .filter(each -> get(each).digest().equals(lockEntry.upstream()))
            .max()
            .orElse(-1);
  }

  private SkillFiles read(LockedSource place) {
    return library.sources().inHistory(place).content(place.path(), _ -> {});
  }

  /// Finds the skill's path in each commit. If a commit lacks that path, the skill may have been
  /// moved from another folder.
  private Map<String, LockedSource> places(
      LibraryEntry entry, LockedSource tip, List<Mirror.Commit> newestFirst) {
    var places = new HashMap<String, LockedSource>();
    Set<String> paths = new LinkedHashSet<>(List.of(tip.path()));
    String name = entry.ownName();
    boolean wasThere = true;
    for (Mirror.Commit commit : newestFirst) {
      var origin = new LockedSource(tip.source(), tip.ref(), "", commit.id());
      Snapshot snapshot = library.sources().inHistory(origin);
      SourceTree tree = snapshot.tree();
      Optional<String> path =
          paths.stream()
              .filter(each -> LockedFileFetcher.isAt(tree, each, entry.kind()))
              .findFirst();
      if (path.isEmpty() && wasThere) {
        path = LockedFileFetcher.onlyPathOf(snapshot, entry.kind(), name);
        path.ifPresent(paths::add);
      }
      path.ifPresent(found -> places.put(commit.id(), origin.at(found)));
      wasThere = path.isPresent();
    }
    return places;
  }
}
