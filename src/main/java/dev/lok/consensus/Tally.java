package dev.lok.consensus;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;

/// The ranking of the answers after a vote or a judging, best first. Tied answers keep their order.
public record Tally(List<Entry> entries) {
  /// An answer, the backends that gave it, and its votes, weight or mean score.
  public record Entry(String answer, List<String> backends, BigDecimal score) {}

  public Tally {
    entries = entries.stream().sorted(Comparator.comparing(Entry::score).reversed()).toList();
  }

  public Entry winner() {
    return entries.getFirst();
  }

  public boolean isTie() {
    return entries.size() > 1 && entries.get(1).score.compareTo(winner().score) == 0;
  }

  /// Describes the ranking, as in `2 for "yes" (a, b), 1 for "no" (c)`.
  public String summary() {
    return entries.stream()
        .map(
            entry ->
                entry.score.stripTrailingZeros().toPlainString()
                    + " for \""
                    + MessageText.glimpse(entry.answer, 30)
                    + "\" ("
                    + String.join(", ", entry.backends)
                    + ")")
        .collect(joining(", "));
  }

  public Json toJson() {
    return Json.array(
        entries,
        entry ->
            Json.object()
                .with("answer", entry.answer)
                .with("backends", Json.strings(entry.backends))
                .with("score", entry.score.stripTrailingZeros()));
  }
}
