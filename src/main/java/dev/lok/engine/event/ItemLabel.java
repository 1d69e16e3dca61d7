package dev.lok.engine.event;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.util.Collection;
import java.util.List;

/// Names an item of a loop in a message, in plain words and not as JSON.
public final class ItemLabel {
  /// The fields that say which item an object is, best first.
  private static final List<String> NAMING_FIELDS =
      List.of("name", "title", "path", "file", "files", "id");

  private ItemLabel() {}

  /// Returns a label on one line, cut to about `most` characters.
  public static String of(Json item, int most) {
    return MessageText.glimpse(words(item), most);
  }

  private static String words(Json item) {
    return switch (item) {
      case Json.Obj object ->
          NAMING_FIELDS.stream()
              .map(object::get)
              .filter(value -> !value.isNull())
              .map(ItemLabel::words)
              .filter(text -> !text.isBlank())
              .findFirst()
              .orElseGet(() -> joined(object.fields().values()));
      case Json.Arr(List<Json> items) -> joined(items);
      default -> item.display();
    };
  }

  private static String joined(Collection<Json> values) {
    return values.stream().map(ItemLabel::words).collect(joining(", "));
  }
}
