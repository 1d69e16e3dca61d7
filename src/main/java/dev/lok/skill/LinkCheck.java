package dev.lok.skill;

import dev.lok.skill.content.Content;
import dev.lok.skill.store.Pin;
import java.util.IdentityHashMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/// Finds the links that lead nowhere once some skills have been added side by side.
final class LinkCheck {
  private final IdentityHashMap<Holding, FileLinks> links = new IdentityHashMap<>();

  /// The files that are being added, each by its path from another skill's folder.
  private final SortedSet<String> files = new TreeSet<>();

  void take(Holding holding, Adding.Item item, Content content) {
    if (item.kind() == Pin.Kind.SKILL) {
      links.put(holding, FileLinks.in(content, FileLinks.inSource(item.snapshot(), item.path())));
      content.files().keySet().forEach(path -> files.add("../" + holding.folder() + "/" + path));
    }
  }

  /// The receipt, with a warning if its skill has such links.
  Receipt warn(Receipt receipt) {
    Holding holding = receipt.holding();
    FileLinks own = links.get(holding);
    if (own == null) {
      return receipt;
    }
    var warnings =
        own.broken(
            holding.name(),
            target -> FileLinks.holds(files, target) || FileLinks.isBeside(holding, target));
    return receipt.because(Stream.concat(receipt.problems().stream(), warnings.stream()).toList());
  }
}
