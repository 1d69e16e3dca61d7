package dev.lok.skill.ops;

import dev.lok.skill.FileLinks;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.OperationResult;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.store.LockEntry;
import java.util.IdentityHashMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/// Finds the links in skills' text that will be broken once the skills are installed side by side.
final class LinkCheck {
  private final IdentityHashMap<LibraryEntry, FileLinks> links = new IdentityHashMap<>();

  /// The files that are being added, each by its path from another skill's folder.
  private final SortedSet<String> files = new TreeSet<>();

  void take(LibraryEntry entry, AddOperation.Item item, SkillFiles content) {
    if (item.kind() == LockEntry.Kind.SKILL) {
      links.put(entry, FileLinks.in(content, FileLinks.inSource(item.snapshot(), item.path())));
      content.files().keySet().forEach(path -> files.add("../" + entry.folder() + "/" + path));
    }
  }

  /// Returns the result, with a warning added if its skill has broken links.
  OperationResult warn(OperationResult result) {
    LibraryEntry entry = result.entry();
    FileLinks own = links.get(entry);
    if (own == null) {
      return result;
    }
    var warnings =
        own.broken(
            entry.name(),
            target -> FileLinks.holds(files, target) || FileLinks.isBeside(entry, target));
    return result.because(Stream.concat(result.problems().stream(), warnings.stream()).toList());
  }
}
