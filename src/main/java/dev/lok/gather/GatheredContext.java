package dev.lok.gather;

import dev.lok.json.Json;
import java.util.List;

/// The result of a `gather` step.
///
/// @param fields the values that templates can read
public record GatheredContext(
    String summary, Json.Obj fields, List<UnreviewedItem> unreviewedItems) {
  GatheredContext with(String name, String text) {
    return new GatheredContext(summary, fields.with(name, text), unreviewedItems);
  }

  public Json toJson() {
    return fields.with("left_out", Json.array(unreviewedItems, UnreviewedItem::toJson));
  }
}
