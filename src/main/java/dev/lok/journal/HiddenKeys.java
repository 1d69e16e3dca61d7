package dev.lok.journal;

import dev.lok.db.Database;
import dev.lok.files.Sha256;
import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/// Removes API keys from a document before the journal stores it, and restores them on resume.
///
/// Each key is replaced by a marker that holds a short salted hash. A later process uses the hash
/// to find the key among those it knows. The field `hidden` maps each marker to the key's name.
public final class HiddenKeys {
  private static final String FIELD = "hidden";

  /// The first version of the schema whose readers know the markers.
  private static final int VERSION = 2;

  private HiddenKeys() {}

  /// Returns the document with each key replaced by a marker.
  ///
  /// @param salt the text that must later be given to [#restore]
  /// @param nameOf says where a key comes from, for the user who has to supply it again
  public static Json.Obj hide(
      Json.Obj document, Secrets secrets, String salt, UnaryOperator<String> nameOf) {
    var names = new LinkedHashMap<String, Json>();
    Json hidden =
        document.mapText(
            text -> {
              String marked = text;
              for (String key : secrets.spellings()) {
                if (marked.contains(key)) {
                  String marker = marker(key, salt);
                  names.computeIfAbsent(marker, _ -> Json.of(nameOf.apply(key)));
                  marked = TextChunks.replace(marked, key, marker);
                }
              }
              return marked;
            });
    return names.isEmpty()
        ? document
        : new Json.Obj(hidden.fields()).with(FIELD, new Json.Obj(names));
  }

  /// Returns the names of the document's hidden keys that are no longer among `secrets`.
  public static List<String> missing(Json document, Secrets secrets, String salt) {
    Map<String, String> known = byMarker(document, secrets, salt);
    return document.get(FIELD).fields().entrySet().stream()
        .filter(hidden -> !known.containsKey(hidden.getKey()))
        .map(hidden -> hidden.getValue().string())
        .distinct()
        .toList();
  }

  /// Returns the original document, provided that no key is [#missing].
  public static Json restore(Json document, Secrets secrets, String salt) {
    Map<String, String> known = byMarker(document, secrets, salt);
    return replace(document, marker -> known.getOrDefault(marker, marker));
  }

  /// Call this before storing a document. An older lok would resume with a marker for the key.
  static void migrateIfNeeded(Database database, Json document) {
    if (!document.get(FIELD).isNull()) {
      database.migrateTo(VERSION);
    }
  }

  /// Returns the document with each marker replaced by asterisks.
  static Json masked(Json document) {
    return replace(document, _ -> Secrets.MASK);
  }

  private static Json replace(Json document, UnaryOperator<String> replacement) {
    Json replaced = document;
    for (String marker : document.get(FIELD).fields().keySet()) {
      replaced =
          replaced.mapText(text -> TextChunks.replace(text, marker, replacement.apply(marker)));
    }
    return replaced;
  }

  private static Map<String, String> byMarker(Json document, Secrets secrets, String salt) {
    var keys = new LinkedHashMap<String, String>();
    if (!document.get(FIELD).isNull()) {
      secrets.spellings().forEach(key -> keys.put(marker(key, salt), key));
    }
    return keys;
  }

  private static String marker(String key, String salt) {
    return "<*" + Sha256.hex(salt + "\n" + key).substring(0, 12) + "*>";
  }
}
