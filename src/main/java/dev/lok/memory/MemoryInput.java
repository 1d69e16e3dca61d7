package dev.lok.memory;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// The parsed text of a `store` step.
///
/// @param rejects the reasons why some entries cannot be stored
public record MemoryInput(List<MemoryEntry> entries, List<String> rejects) {
  /// Alternative field names, which llm-mux's own examples ask models to use.
  private static final Map<String, String> ALIASES =
      Map.of("from_entity", "from", "to_entity", "to", "relationship_type", "type");

  /// Parses the text. Throws a `DiagnosticException` if it has no usable entry.
  ///
  /// @param project the default project for an entry that names none
  public static MemoryInput of(String text, String project, Instant now) {
    Json json = JsonFinder.object(text).map(JsonFinder.Found::value).orElse(Json.NULL);
    var entries = new ArrayList<MemoryEntry>();
    var rejects = new ArrayList<String>();
    boolean hasList = false;
    for (MemoryEntry.Kind kind : MemoryEntry.Kind.values()) {
      Json list = json.get(kind.plural());
      hasList |= list instanceof Json.Arr;
      for (int i = 0; i < list.items().size(); i++) {
        Json.Obj fields = fields(kind, list.get(i), project);
        String place = kind.plural() + "[" + i + "]";
        required(kind).stream()
            .filter(key -> fields.get(key).string().isEmpty())
            .findFirst()
            .ifPresentOrElse(
                key -> rejects.add(place + " has no `" + key + "`"),
                () -> entries.add(new MemoryEntry(0, kind, fields, List.of(), now)));
      }
    }
    if (!hasList || (entries.isEmpty() && !rejects.isEmpty())) {
      throw Diagnostic.error(
              hasList
                  ? "nothing can be stored: " + rejects.getFirst()
                  : JsonFinder.nestingProblem(text)
                      .orElse(
                          "there is no JSON object with `facts`, `relationships` or `entities` in \""
                              + MessageText.glimpse(text, 60)
                              + "\""))
          .help("give the step that produces it an `output_schema`")
          .failure();
    }
    return new MemoryInput(entries, rejects);
  }

  /// Returns a summary such as `Stored 2 facts, 1 relationship and 0 entities`.
  public String summary() {
    List<String> counts =
        Stream.of(MemoryEntry.Kind.values())
            .map(
                kind -> {
                  long count = entries.stream().filter(entry -> entry.kind() == kind).count();
                  return count + " " + (count == 1 ? MessageText.keyword(kind) : kind.plural());
                })
            .toList();
    return "Stored " + counts.get(0) + ", " + counts.get(1) + " and " + counts.get(2);
  }

  private static List<String> required(MemoryEntry.Kind kind) {
    return switch (kind) {
      case FACT -> List.of("fact");
      case RELATIONSHIP -> List.of("from", "to", "type");
      case ENTITY -> List.of("entity_name");
    };
  }

  private static Json.Obj fields(MemoryEntry.Kind kind, Json entry, String project) {
    var fields = new LinkedHashMap<>(Map.of("project", Json.of(project)));
    if (kind == MemoryEntry.Kind.FACT && entry instanceof Json.Str) {
      fields.put("fact", entry);
    }
    entry
        .fields()
        .forEach(
            (name, value) -> {
              if (!value.isNull()) {
                fields.put(
                    ALIASES.getOrDefault(name, name),
                    value instanceof Json.Str(String words) ? Json.of(words.strip()) : value);
              }
            });
    return new Json.Obj(fields);
  }
}
