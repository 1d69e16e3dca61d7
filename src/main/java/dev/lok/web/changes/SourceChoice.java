package dev.lok.web.changes;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.skill.SourceEntry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// The skills of a source that has several, from which the user has to choose.
///
/// @param index the source's place in the request
record SourceChoice(int index, List<SourceEntry> entries) {
  private static final int MOST_SHOWN = 500;

  /// Returns the word for `--skill` of each chosen skill, by its path in the source.
  Map<String, String> picked(List<String> picks) {
    var words = new LinkedHashMap<String, String>();
    for (String path : picks) {
      entries.stream()
          .filter(entry -> entry.path().equals(path))
          .findFirst()
          .ifPresentOrElse(
              entry -> words.put(path, wordFor(entry)), () -> words.put(path, "./" + path));
    }
    return words;
  }

  Json.Obj toJson() {
    return Json.object()
        .with("count", entries.size())
        .with("more", Math.max(0, entries.size() - MOST_SHOWN))
        .with(
            "skills",
            Json.array(
                entries.stream().limit(MOST_SHOWN).toList(),
                entry ->
                    Json.object()
                        .with("pick", index + "/" + entry.path())
                        .with("name", MessageText.glimpse(entry.name(), 64))
                        .with("description", MessageText.glimpse(entry.description(), 300))
                        .with("path", entry.path())
                        .with("extra", entry.extra())));
  }

  /// A name reads better than a path, but only a plain name that no other skill has is exact.
  private String wordFor(SourceEntry entry) {
    boolean isExact =
        entry.name().matches("\\w[\\w.-]*")
            && entries.stream().filter(other -> other.name().equals(entry.name())).count() == 1;
    return isExact ? entry.name() : "./" + entry.path();
  }
}
