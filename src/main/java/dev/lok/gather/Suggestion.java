package dev.lok.gather;

import static java.util.Objects.requireNonNullElse;

import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Suggests a backend for a task, using the rules of thumb in `strengths.toml`.
///
/// @param backends all the given backends, best first
public record Suggestion(List<String> backends, String reason) {
  private static final Json STRENGTHS = TomlText.data("gather/strengths.toml");

  /// Ranks the backends. `kinds` maps each backend's name to its kind, in the user's order.
  public static Suggestion of(String task, SequencedMap<String, String> kinds) {
    var scores = new HashMap<String, Long>();
    var reasons = new HashMap<String, List<String>>();
    for (Json strength : STRENGTHS.get("strength").items()) {
      List<String> words =
          strength.get("words").texts().stream()
              .map(word -> Pattern.compile("(?i)(?<!\\w)" + word + "(?!\\w)").matcher(task))
              .filter(Matcher::find)
              .map(Matcher::group)
              .toList();
      List<String> best = strength.get("backends").texts();
      kinds.forEach(
          (name, kind) -> {
            int rank = best.contains(kind) ? best.indexOf(kind) : best.indexOf(name);
            if (rank >= 0 && !words.isEmpty()) {
              scores.merge(name, words.size() * weight(strength, rank), Long::sum);
              reasons
                  .computeIfAbsent(name, _ -> new ArrayList<>())
                  .add(
                      strength.get("name").string()
                          + " (\""
                          + String.join("\", \"", words)
                          + "\")");
            }
          });
    }
    List<String> ranked =
        kinds.keySet().stream()
            .sorted(Comparator.comparingLong(name -> -scores.getOrDefault(name, 0L)))
            .toList();
    List<String> why = reasons.getOrDefault(ranked.getFirst(), List.of());
    return new Suggestion(
        ranked,
        !why.isEmpty()
            ? "it suits " + String.join(", and ", why)
            : ranked.size() == 1
                ? "it is the only backend"
                : "nothing in the task favours one, and it is listed first");
  }

  public Json.Obj toJson() {
    return Json.object()
        .with("backend", backends.getFirst())
        .with("reason", reason)
        .with("backends", Json.strings(backends));
  }

  private static long weight(Json strength, int rank) {
    return requireNonNullElse(strength.get("weight").integer(), 1L) * (3 - rank);
  }
}
