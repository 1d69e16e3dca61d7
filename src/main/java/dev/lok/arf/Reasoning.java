package dev.lok.arf;

import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import dev.lok.toml.TomlText;

/// One reasoning record. A missing field is an empty string.
public record Reasoning(
    String what,
    String why,
    String how,
    String backup,
    String agent,
    String timestamp,
    String commit) {
  static Reasoning of(Json json) {
    return new Reasoning(
        json.get("what").string(),
        json.get("why").string(),
        json.get("how").string(),
        json.get("backup").string(),
        json.get("agent").string(),
        json.get("timestamp").string(),
        json.get("commit").string());
  }

  public Json toJson() {
    return Json.object()
        .with("what", what)
        .with("why", why)
        .with("how", how)
        .with("backup", backup)
        .with("timestamp", timestamp)
        .with("commit", commit)
        .with("agent", agent);
  }

  String toToml() {
    return toJson().fields().entrySet().stream()
        .filter(field -> !field.getValue().string().isEmpty())
        .map(field -> field.getKey() + " = " + TomlText.block(field.getValue().string()) + "\n")
        .collect(joining());
  }
}
