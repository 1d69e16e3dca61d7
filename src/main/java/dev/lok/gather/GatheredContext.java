package dev.lok.gather;

import dev.lok.json.Json;
import java.util.List;

/// What a `gather` step found.
///
/// @param fields what templates can read of it
public record GatheredContext(
    String summary, Json.Obj fields, List<UnreviewedItem> unreviewedItems) {
  GatheredContext with(String name, String text) {
    return new GatheredContext(summary, fields.with(name, text), unreviewedItems);
  }

  public Json toJson() {
    return fields.with("left_out", Json.array(unreviewedItems, UnreviewedItem::toJson));
  }
}
