package dev.lok.edit;

import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Reads `{"edits": [{"file", "old", "new"}]}`, a bare list of such edits, or a single one.
final class JsonEdits {
  private static final Pattern EDIT_KEY = Pattern.compile("\"(edits|old)\"\\s*:");

  private JsonEdits() {}

  /// Nothing if no JSON in the text is about edits. An empty list says that none is needed.
  static Optional<List<Edit>> in(String text) {
    var edits = new ArrayList<Edit>();
    long keys = EDIT_KEY.matcher(text).results().count();
    boolean found = false;
    var seen = new HashSet<Json>();
    for (JsonFinder.Found each : JsonFinder.all(text)) {
      keys -= EDIT_KEY.matcher(each.text()).results().count();
      Json json = each.value();
      boolean isWrapped = json.get("edits") instanceof Json.Arr;
      List<Json> items =
          isWrapped
              ? json.get("edits").items()
              : json instanceof Json.Arr ? json.items() : List.of(json);
      if ((isWrapped || items.stream().anyMatch(JsonEdits::isEdit)) && seen.add(json)) {
        found = true;
        items.forEach(item -> edits.add(edit(item)));
      }
    }
    if (keys > 0) {
      throw Edit.refused("the JSON of the edits is malformed or cut off");
    }
    return found ? Optional.of(edits) : Optional.empty();
  }

  private static boolean isEdit(Json item) {
    return !path(item).isEmpty()
        && Stream.of("old", "new", "content", "delete").anyMatch(item.fields()::containsKey);
  }

  private static Edit edit(Json item) {
    String path = path(item);
    if (!path.isEmpty() && item.get("delete").isTrue()) {
      return new Edit.Delete(path);
    }
    if (!path.isEmpty() && item.get("content") instanceof Json.Str) {
      return new Edit.Whole(path, text(item, "content"), false);
    }
    if (path.isEmpty() || !(item.get("new") instanceof Json.Str)) {
      throw Edit.refused(
          "an edit needs `file`, `old` and `new` as text: " + Words.glimpse(item.display(), 80));
    }
    return new Edit.Replace(path, text(item, "old"), text(item, "new"), false);
  }

  private static String path(Json item) {
    return item.get(item.get("file").isNull() ? "path" : "file").string();
  }

  private static String text(Json item, String key) {
    return item.get(key).string().replace("\r\n", "\n");
  }
}
