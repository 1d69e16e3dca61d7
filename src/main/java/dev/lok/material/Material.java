package dev.lok.material;

import dev.lok.json.Json;
import java.util.List;

/// What a `gather` step found.
///
/// @param fields what templates can read of it
public record Material(String summary, Json.Obj fields, List<Gap> gaps) {
  Material with(String name, String text) {
    return new Material(summary, fields.with(name, text), gaps);
  }

  public Json toJson() {
    return fields.with("left_out", Json.array(gaps, Gap::toJson));
  }
}
