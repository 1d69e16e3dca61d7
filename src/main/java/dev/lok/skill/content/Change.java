package dev.lok.skill.content;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;

/// How one file differs from an earlier version.
public record Change(String path, Kind kind) {
  /// The kind of change. `BROKEN_LINK` is a link in an agent's folder that does not lead to its
  /// skill.
  public enum Kind {
    ADDED,
    CHANGED,
    MISSING,
    BROKEN_LINK
  }

  public Json toJson() {
    return Json.object().with("path", path).with("change", MessageText.keyword(kind));
  }
}
