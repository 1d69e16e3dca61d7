package dev.lok.journal;

import dev.lok.files.Sha256;
import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/// Takes keys out of a document that the journal stores, and puts them back on a resume.
///
/// A marker stands in the place of each key. It is a short salted hash, by which a later lok finds
/// the key among those that it knows. The field `hidden` maps each marker to the key's name.
public final class HiddenKeys {
  private static final String FIELD = "hidden";

  private HiddenKeys() {}

  /// The document with a marker in the place of each key.
  ///
  /// @param salt the same text must be given to [#restore]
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

  /// The names of the document's keys that are not among `secrets` any more.
  public static List<String> missing(Json document, Secrets secrets, String salt) {
    Map<String, String> known = byMarker(document, secrets, salt);
    return document.get(FIELD).fields().entrySet().stream()
        .filter(hidden -> !known.containsKey(hidden.getKey()))
        .map(hidden -> hidden.getValue().string())
        .distinct()
        .toList();
  }

  /// The document as it was, provided that no key is [#missing].
  public static Json restore(Json document, Secrets secrets, String salt) {
    Map<String, String> known = byMarker(document, secrets, salt);
    return replace(document, marker -> known.getOrDefault(marker, marker));
  }

  /// The document with stars for its keys.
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
