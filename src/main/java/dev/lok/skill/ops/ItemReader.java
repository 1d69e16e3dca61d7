package dev.lok.skill.ops;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.content.ReadAhead;
import dev.lok.skill.content.SkillFiles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/// Reads the files of the items that are being added. Those of a git commit are read ahead, and
/// their warnings wait until the item's turn.
final class ItemReader implements AutoCloseable {
  private final List<AddOperation.Item> items;
  private final List<List<Diagnostic>> warnings = new ArrayList<>();
  private final ReadAhead<Integer> ahead;

  ItemReader(List<AddOperation.Item> items) {
    this.items = items;
    var reads = new LinkedHashMap<Integer, Supplier<SkillFiles>>();
    for (int index = 0; index < items.size(); index++) {
      AddOperation.Item item = items.get(index);
      var own = new ArrayList<Diagnostic>();
      warnings.add(own);
      if (item.origin().commit() != null) {
        reads.put(index, () -> item.snapshot().content(item.path(), own::add));
      }
    }
    ahead = new ReadAhead<>(reads);
  }

  /// Returns the files of an item. Call this once for each, in order.
  SkillFiles read(int index, Consumer<Diagnostic> warn) throws InterruptedException {
    Optional<SkillFiles> files;
    try {
      files = ahead.take(index);
    } catch (RuntimeException e) {
      warnings.get(index).forEach(warn);
      throw e;
    }
    warnings.get(index).forEach(warn);
    AddOperation.Item item = items.get(index);
    return files.orElseGet(() -> item.snapshot().content(item.path(), warn));
  }

  @Override
  public void close() {
    ahead.close();
  }
}
