package dev.lok.hub.result;

import static java.util.Comparator.comparing;
import static java.util.Comparator.reverseOrder;

import dev.lok.diagnostic.MessageText;
import dev.lok.hub.HubEntry;
import dev.lok.json.Json;
import dev.lok.skill.SkillLibrary;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// One skill that a search found.
///
/// @param scan null if lok has not scanned the skill
public record SearchResult(HubEntry entry, int score, @Nullable Verdict scan) {
  /// Only this many results are scanned, so that the time of a search does not grow with the hubs.
  public static final int MOST_SCANNED = 10;

  /// The orders of `--sort`. An unknown figure comes last, and equals stay in order of relevance.
  public enum Order {
    RELEVANCE,
    SCORE,
    STARS,
    INSTALLS,
    UPDATED,
    NAME
  }

  /// Like [#ranked], and scans the first results.
  public static List<SearchResult> of(
      List<HubEntry> entries, Order order, int leastScore, SkillLibrary library)
      throws InterruptedException {
    var results = new ArrayList<>(ranked(entries, order, leastScore, library));
    for (int i = 0; i < Math.min(MOST_SCANNED, results.size()); i++) {
      results.set(i, results.get(i).scanned(library));
    }
    return results;
  }

  /// Scores, filters and sorts the entries, which are given in order of relevance.
  public static List<SearchResult> ranked(
      List<HubEntry> entries, Order order, int leastScore, SkillLibrary library) {
    Instant now = library.environment().clock().instant();
    return entries.stream()
        .map(entry -> new SearchResult(entry, entry.score(now).total(), null))
        .filter(result -> result.score >= leastScore)
        .sorted(comparator(order))
        .toList();
  }

  /// Returns the result with the scan's verdict, if the skill's files are on this machine.
  public SearchResult scanned(SkillLibrary library) throws InterruptedException {
    return new SearchResult(entry, score, new ResultScanner(library).verdictOf(entry).orElse(null));
  }

  public Json toJson() {
    Json.Obj listed = entry.toJson();
    return listed
        .without("documentation")
        .orElse(listed)
        .with("score", score)
        .with("scan", scan == null ? null : MessageText.keyword(scan));
  }

  private static Comparator<SearchResult> comparator(Order order) {
    return switch (order) {
      case RELEVANCE -> (_, _) -> 0;
      case SCORE -> comparing(SearchResult::score, reverseOrder());
      case STARS -> (a, b) -> largestFirst(a.entry.facts().stars(), b.entry.facts().stars());
      case INSTALLS ->
          (a, b) -> largestFirst(a.entry.facts().installs(), b.entry.facts().installs());
      case UPDATED -> (a, b) -> largestFirst(a.entry.facts().updated(), b.entry.facts().updated());
      case NAME -> comparing(result -> result.entry.name(), String.CASE_INSENSITIVE_ORDER);
    };
  }

  private static <T extends Comparable<? super T>> int largestFirst(@Nullable T a, @Nullable T b) {
    return a == null || b == null ? Boolean.compare(a == null, b == null) : b.compareTo(a);
  }
}
