package dev.lok.journal.html;

import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Lays out an answer that is JSON as tables and lists.
final class JsonTables {
  /// Objects with more fields than this between them would make a table that is mostly empty.
  private static final int MOST_COLUMNS = 12;

  private final List<Json> fields = new ArrayList<>();
  private final List<Json> tables = new ArrayList<>();

  private JsonTables() {}

  /// Returns `fields`, each with its name and values, and a table for each list of objects. The
  /// result is empty unless the text is one JSON object or array, with or without a code fence.
  static Optional<Json> of(String answer) {
    String text = answer.strip();
    if (text.startsWith("```json\n") && text.endsWith("\n```")) {
      text = text.substring("```json".length(), text.length() - "```".length()).strip();
    }
    return text.startsWith("{") || text.startsWith("[")
        ? JsonText.parse(text).map(JsonTables::layOut)
        : Optional.empty();
  }

  private static Json layOut(Json value) {
    var layout = new JsonTables();
    layout.add("", value);
    return Json.object()
        .with("fields", new Json.Arr(layout.fields))
        .with("tables", new Json.Arr(layout.tables));
  }

  private void add(String name, Json value) {
    List<Json> items = value.items();
    List<String> columns =
        items.stream().flatMap(item -> item.fields().keySet().stream()).distinct().toList();
    if (!value.fields().isEmpty()) {
      value.fields().forEach((key, field) -> add(name.isEmpty() ? key : name + " › " + key, field));
    } else if (!columns.isEmpty()
        && columns.size() <= MOST_COLUMNS
        && items.stream().allMatch(Json.Obj.class::isInstance)) {
      tables.add(
          Json.object()
              .with("name", name)
              .with("columns", Json.strings(columns))
              .with("rows", Json.array(items, item -> row(item, columns))));
    } else {
      fields.add(
          Json.object()
              .with("name", name)
              .with("text", items.isEmpty() ? words(value) : "")
              .with("items", Json.strings(items.stream().map(JsonTables::words).toList())));
    }
  }

  private static Json row(Json item, List<String> columns) {
    return Json.strings(
        columns.stream()
            .map(column -> item.fields().containsKey(column) ? words(item.get(column)) : "")
            .toList());
  }

  private static String words(Json value) {
    if (!value.fields().isEmpty()) {
      return value.fields().entrySet().stream()
          .map(field -> field.getKey() + ": " + nested(field.getValue()))
          .collect(joining("\n"));
    }
    if (!value.items().isEmpty()) {
      return value.items().stream().map(JsonTables::nested).collect(joining(", "));
    }
    return switch (value) {
      case Json.Null _, Json.Arr _, Json.Obj _ -> "none";
      default -> value.display();
    };
  }

  private static String nested(Json value) {
    return value.fields().isEmpty() && value.items().isEmpty()
        ? words(value)
        : "(" + words(value) + ")";
  }
}
