package dev.lok.edit.parse;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Reads `{"edits": [{"file", "old", "new"}]}`, a bare list of such edits, or a single one.
///
/// Every key of an edit must be understood, since an unknown one may change what the others mean.
final class JsonEdits {
  /// What a key means. Its names are compared in lower case and without `_` or `-`.
  private enum Key {
    FILE("file|path|filepath|filename"),
    OLD("old|oldstr|oldstring|oldtext|oldcode|oldcontent|search|find"),
    NEW("new|newstr|newstring|newtext|newcode|newcontent|replace|replacement"),
    CONTENT("content|contents|filetext"),
    DELETE("delete"),
    ACTION("action|op|operation|type|command"),
    /// A line number, which is no more than a hint beside `old`.
    LINE("line|lines|linenumber|startline|endline"),
    REMARK(
        "what|why|reason|rationale|description|explanation|comment|note|summary|title|language|id");

    private final Pattern names;

    Key(String names) {
      this.names = Pattern.compile(names);
    }

    static Optional<Key> of(String name) {
      String plain = plain(name);
      return Stream.of(values()).filter(key -> key.names.matcher(plain).matches()).findFirst();
    }
  }

  private static final Pattern CHANGES = Pattern.compile("edit|replace|strreplace|modify|update");
  private static final Pattern CREATES = Pattern.compile("create|add|new");
  private static final Pattern WRITES = Pattern.compile("write|overwrite|rewrite");
  private static final Pattern DELETES = Pattern.compile("delete|remove");

  /// Keys and actions that ask for a change which lok does not read from JSON.
  private static final Pattern OTHER_CHANGE =
      Pattern.compile(
          "(append|prepend|insert|rename|move|copy|chmod|patch|diff|create|delet|remov|newfile"
              + "|newpath|newname|moreedit)\\w*");

  private static final String FORMS =
      "an edit is {\"file\", \"old\", \"new\"}, {\"file\", \"content\"} or {\"file\", \"delete\": true}";

  private JsonEdits() {}

  /// Whether the value, or anything inside it, looks like an edit.
  static boolean isAboutEdits(Json json) {
    return json.fields().containsKey("edits")
        || looksLikeEdit(json)
        || children(json).anyMatch(JsonEdits::isAboutEdits);
  }

  /// The edits of a value that [#isAboutEdits]. An empty list says that none is needed.
  static List<Edit> in(JsonFinder.Found document) {
    Json json = document.value();
    if (colonsOutsideStrings(document.text()) != fieldCount(json)) {
      throw Edit.refused(
          "an object in the JSON has the same key twice; give each edit an object of its own");
    }
    if (json.fields().containsKey("edits")) {
      return listed(json);
    }
    if (json instanceof Json.Obj && !looksLikeEdit(json)) {
      throw Edit.refused("the edits must be a list under the key `edits`, at the top of the JSON");
    }
    List<Json> items = json instanceof Json.Arr ? json.items() : List.of(json);
    return items.stream().map(JsonEdits::edit).toList();
  }

  private static List<Edit> listed(Json json) {
    if (!(json.get("edits") instanceof Json.Arr(List<Json> items))) {
      throw Edit.refused("`edits` must be a list, such as [{\"file\", \"old\", \"new\"}]");
    }
    json.fields()
        .forEach(
            (name, value) -> {
              boolean asksForChange =
                  isAboutEdits(value)
                      || Key.of(name).filter(key -> key == Key.OLD || key == Key.NEW).isPresent()
                      || OTHER_CHANGE.matcher(plain(name)).matches();
              if (!name.equals("edits") && asksForChange && !isBlank(value)) {
                throw Edit.refused(
                    "`" + name + "` stands beside `edits`; put every change in that one list");
              }
            });
    if (looksLikeEdit(json) && json.fields().containsKey("content")) {
      throw Edit.refused("`content` stands beside `edits`; put every change in that one list");
    }
    return items.stream().map(JsonEdits::edit).toList();
  }

  private static boolean looksLikeEdit(Json json) {
    var keys = EnumSet.noneOf(Key.class);
    boolean namesChange = false;
    for (Map.Entry<String, Json> field : json.fields().entrySet()) {
      Optional<Key> key = Key.of(field.getKey());
      key.ifPresent(keys::add);
      String word =
          plain(key.orElse(null) == Key.ACTION ? field.getValue().string() : field.getKey());
      namesChange |=
          Stream.of(CHANGES, CREATES, WRITES, DELETES, OTHER_CHANGE)
              .anyMatch(verbs -> verbs.matcher(word).matches());
    }
    return keys.contains(Key.FILE)
        ? namesChange || Stream.of(Key.OLD, Key.NEW, Key.CONTENT).anyMatch(keys::contains)
        : keys.contains(Key.OLD) && keys.contains(Key.NEW);
  }

  private static Edit edit(Json item) {
    Map<Key, Json> fields = fields(item);
    String path = fields.getOrDefault(Key.FILE, Json.NULL).string();
    String action = plain(fields.getOrDefault(Key.ACTION, Json.of("")).display());
    boolean hasLine = fields.containsKey(Key.LINE);
    var given = EnumSet.of(Key.OLD, Key.NEW, Key.CONTENT, Key.DELETE);
    given.retainAll(fields.keySet());
    if (path.isEmpty()) {
      throw malformed("an edit has no `file`", item);
    }
    if (given.equals(Set.of(Key.OLD, Key.NEW)) || given.equals(Set.of(Key.NEW))) {
      Edit edit = Edit.of(path, text(fields, Key.OLD), text(fields, Key.NEW), Edit.Form.JSON);
      if (isAmong(action, CHANGES) || (edit instanceof Edit.Create && isAmong(action, CREATES))) {
        return edit;
      }
    } else if (given.equals(Set.of(Key.CONTENT)) && !hasLine) {
      if (isAmong(action, WRITES) || CHANGES.matcher(action).matches()) {
        return new Edit.Overwrite(path, text(fields, Key.CONTENT), Edit.Form.JSON);
      }
      if (isAmong(action, CREATES)) {
        return new Edit.Create(path, text(fields, Key.CONTENT), Edit.Form.JSON);
      }
    } else if (!hasLine
        && (given.isEmpty() ? !action.isEmpty() : given.equals(Set.of(Key.DELETE)))
        && isAmong(action, DELETES)) {
      return new Edit.Delete(path, null);
    }
    throw malformed("the keys of an edit to " + path + " do not go together", item);
  }

  /// The fields by meaning. `null` and `false` count as absent, as a strict schema forces them in.
  private static Map<Key, Json> fields(Json item) {
    var fields = new EnumMap<Key, Json>(Key.class);
    item.fields()
        .forEach(
            (name, value) -> {
              Key key = Key.of(name).orElse(null);
              if (value.isNull() || value.equals(new Json.Bool(false)) || key == Key.REMARK) {
                return;
              }
              if (key == null) {
                throw malformed("an edit has the unknown key `" + name + "`", item);
              }
              boolean hasRightType =
                  key == Key.LINE
                      || (key == Key.DELETE ? value.isTrue() : value instanceof Json.Str);
              if (!hasRightType) {
                String type = key == Key.DELETE ? "true" : "text";
                throw malformed("`" + name + "` of an edit must be " + type, item);
              }
              Json earlier = fields.put(key, value);
              if (key != Key.LINE && earlier != null && !earlier.equals(value)) {
                throw malformed("`" + name + "` of an edit contradicts another of its keys", item);
              }
            });
    return fields;
  }

  /// An edit need not name its action, so an empty one fits all.
  private static boolean isAmong(String action, Pattern verbs) {
    return action.isEmpty() || verbs.matcher(action).matches();
  }

  private static DiagnosticException malformed(String problem, Json item) {
    return Edit.refused(problem + ": " + MessageText.glimpse(item.display(), 80) + "\n" + FORMS);
  }

  private static String text(Map<Key, Json> fields, Key key) {
    return fields.getOrDefault(key, Json.NULL).string().replace("\r\n", "\n");
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
  }

  private static boolean isBlank(Json value) {
    return children(value).findAny().isEmpty() && value.string().isBlank() && !value.isTrue();
  }

  private static Stream<Json> children(Json json) {
    return Stream.concat(json.items().stream(), json.fields().values().stream());
  }

  private static long fieldCount(Json json) {
    return json.fields().size() + children(json).mapToLong(JsonEdits::fieldCount).sum();
  }

  /// Parsing keeps only the last of two equal keys, so the keys are counted in the text as well.
  private static long colonsOutsideStrings(String text) {
    long colons = 0;
    boolean isInString = false;
    for (int at = 0; at < text.length(); at++) {
      switch (text.charAt(at)) {
        case '\\' -> at++;
        case '"' -> isInString = !isInString;
        case ':' -> colons += isInString ? 0 : 1;
        default -> {}
      }
    }
    return colons;
  }
}
