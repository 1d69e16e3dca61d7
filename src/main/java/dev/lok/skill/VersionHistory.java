package dev.lok.skill;

import dev.lok.git.Mirror;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.Tree;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.Pin;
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
final class VersionHistory {
  /// @param author the email address in the commit that brought it
  record Version(Origin origin, String digest, String author) {}

  private final Library library;
  private final List<Version> versions = new ArrayList<>();
  private final Map<String, Integer> byCommit = new HashMap<>();

  /// Reads every commit up to that of `tip`, since a linked file changes the skill from outside its
  /// folder.
  VersionHistory(Library library, Holding holding, Origin tip) throws InterruptedException {
    this.library = library;
    List<Mirror.Commit> commits = library.sources().history(tip);
    Map<String, Origin> places = places(holding, tip, commits);
    Content last = null;
    for (Mirror.Commit commit : commits.reversed()) {
      Origin place = places.get(commit.id());
      if (place != null) {
        Content content = read(place);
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

  Content files(int number) {
    return read(get(number).origin());
  }

  /// The version that a pin stands for, or -1. A rebase keeps the files and changes the commit.
  int numberOf(Pin pin) {
    Integer number = pin.origin() == null ? null : byCommit.get(pin.origin().commit());
    return number != null && get(number).digest().equals(pin.upstream())
        ? number
        : IntStream.range(0, size())
            .filter(each -> get(each).digest().equals(pin.upstream()))
            .max()
            .orElse(-1);
  }

  private Content read(Origin place) {
    return library.sources().inHistory(place).content(place.path(), _ -> {});
  }

  /// Where each commit has it. Where it goes missing, it may have been moved from another folder.
  private Map<String, Origin> places(Holding holding, Origin tip, List<Mirror.Commit> newestFirst) {
    var places = new HashMap<String, Origin>();
    Set<String> paths = new LinkedHashSet<>(List.of(tip.path()));
    String name = holding.ownName();
    boolean wasThere = true;
    for (Mirror.Commit commit : newestFirst) {
      var origin = new Origin(tip.source(), tip.ref(), "", commit.id());
      Snapshot snapshot = library.sources().inHistory(origin);
      Tree tree = snapshot.tree();
      Optional<String> path =
          paths.stream().filter(each -> Originals.isAt(tree, each, holding.kind())).findFirst();
      if (path.isEmpty() && wasThere) {
        path = Originals.onlyPathOf(snapshot, holding.kind(), name);
        path.ifPresent(paths::add);
      }
      path.ifPresent(found -> places.put(commit.id(), origin.at(found)));
      wasThere = path.isPresent();
    }
    return places;
  }
}
