package dev.lok.memory;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// One stored fact, relationship or entity.
///
/// @param fields the data from a `store` step, with the field names that llm-mux uses
/// @param history for an entity, every value that each property has had, oldest first
public record MemoryEntry(
    long id, Kind kind, Json.Obj fields, List<Json> history, Instant updated) {
  public enum Kind {
    FACT("facts"),
    RELATIONSHIP("relationships"),
    ENTITY("entities");

    private final String plural;

    Kind(String plural) {
      this.plural = plural;
    }

    /// Returns the kind's key in a `store` step's JSON and in templates.
    String plural() {
      return plural;
    }
  }

  /// Returns a one-line description of the entry.
  public String text() {
    return switch (kind) {
      case FACT -> field("fact");
      case RELATIONSHIP ->
          field("from")
              + " "
              + field("type")
              + " "
              + field("to")
              + (field("evidence").isEmpty() ? "" : ": " + field("evidence"));
      case ENTITY ->
          (field("entity_type") + " " + field("entity_name")).strip()
              + fields.get("properties").fields().entrySet().stream()
                  .map(property -> ", " + property.getKey() + ": " + property.getValue().display())
                  .collect(joining());
    };
  }

  /// Returns the history entries whose values have since been replaced.
  public List<Json> superseded() {
    return history.stream()
        .filter(
            change ->
                !change
                    .get("value")
                    .equals(fields.get("properties").get(change.get("property").string())))
        .toList();
  }

  public String field(String name) {
    return fields.get(name).string();
  }

  public Json toJson() {
    Json.Obj json =
        fields
            .with("id", id)
            .with("kind", MessageText.keyword(kind))
            .with("text", text())
            .with("updated", updated.toString());
    return kind == Kind.ENTITY ? json.with("history", new Json.Arr(history)) : json;
  }

  /// Returns the key that identifies duplicates. Case, spacing and a final full stop are ignored.
  String identity() {
    List<String> keys =
        switch (kind) {
          case FACT -> List.of("project", "fact");
          case RELATIONSHIP -> List.of("from", "type", "to");
          case ENTITY -> List.of("project", "entity_type", "entity_name");
        };
    return keys.stream()
        .map(
            key ->
                field(key)
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("\\s+", " ")
                    .replaceFirst("\\.$", ""))
        .collect(joining("\n"));
  }

  /// Merges this entry into the stored one. An entity keeps the properties that the new entry does
  /// not mention.
  MemoryEntry over(@Nullable MemoryEntry known) {
    var merged = new LinkedHashMap<>(known == null ? Map.of() : known.fields.fields());
    var properties = new LinkedHashMap<>(merged.getOrDefault("properties", Json.NULL).fields());
    var changes = new ArrayList<>(known == null ? List.of() : known.history);
    fields
        .get("properties")
        .fields()
        .forEach(
            (name, value) -> {
              if (!value.equals(properties.put(name, value))) {
                changes.add(
                    Json.object()
                        .with("property", name)
                        .with("value", value)
                        .with("source", fields.get("source"))
                        .with("time", updated.toString()));
              }
            });
    merged.putAll(fields.fields());
    if (kind == Kind.ENTITY) {
      merged.put("properties", new Json.Obj(properties));
    }
    return new MemoryEntry(
        known == null ? 0 : known.id, kind, new Json.Obj(merged), changes, updated);
  }
}
