package dev.lok.review;

import static java.util.stream.Collectors.toSet;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/// Measures how similar two claims are, by the words that they share.
final class TextSimilarity {
  private static final int STEM = 4;
  private static final Set<String> FILLER =
      Set.of(
          "the",
          "and",
          "for",
          "with",
          "when",
          "that",
          "this",
          "not",
          "can",
          "may",
          "are",
          "was",
          "has",
          "from",
          "into",
          "without",
          "possible",
          "potential",
          "missing",
          "causes",
          "error",
          "issue",
          "bug");

  /// Caches each text's word stems, because one claim is compared with many.
  private final Map<String, Set<String>> stemsByText = new HashMap<>();

  /// Returns the share of common words from 0 to 1, in the titles or in the full texts.
  double of(Finding.Claim a, Finding.Claim b) {
    if (a.title().equalsIgnoreCase(b.title())) {
      return 1;
    }
    Set<String> one = stems(a.title() + " " + a.detail());
    Set<String> other = stems(b.title() + " " + b.detail());
    double inTitles = shared(stems(a.title()), stems(b.title()));
    double inAll = Math.min(one.size(), other.size()) < 8 ? 0 : shared(one, other) - 0.15;
    return Math.max(inTitles, inAll);
  }

  private static double shared(Set<String> a, Set<String> b) {
    long both = a.stream().filter(b::contains).count();
    // Ignore a single common word, which may just be the name of a variable on that line.
    return both < 2 && a.size() + b.size() > 5 ? 0 : 2.0 * both / Math.max(1, a.size() + b.size());
  }

  private Set<String> stems(String text) {
    return stemsByText.computeIfAbsent(text, TextSimilarity::stemsIn);
  }

  private static Set<String> stemsIn(String text) {
    return Stream.of(
            text.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
                .toLowerCase(Locale.ROOT)
                .split("[^\\p{L}\\p{N}]+"))
        .filter(word -> word.length() > 2 && !FILLER.contains(word))
        .map(word -> word.replaceFirst("(?<=\\w{3})(ing|ed|es|e|s)$", ""))
        .map(word -> word.substring(0, Math.min(word.length(), STEM)))
        .collect(toSet());
  }
}
