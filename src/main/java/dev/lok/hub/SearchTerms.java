package dev.lok.hub;

import dev.lok.files.Resources;
import dev.lok.skill.spec.FolderNames;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/// Splits text in any writing system into search terms.
///
/// In scripts without spaces between words, each pair of adjacent characters is a term.
final class SearchTerms {
  /// The scripts that are indexed by pairs. Korean has spaces, but attaches particles and compounds
  /// without them.
  private static final String UNSPACED =
      "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}ー\\p{IsHangul}\\p{IsThai}\\p{IsLao}\\p{IsKhmer}\\p{IsMyanmar}";

  private static final String LETTER = "\\p{L}\\p{N}\\p{M}";
  private static final Pattern WORD =
      Pattern.compile("[[%2$s]&&[%1$s]]+|[[%2$s]&&[^%1$s]]+|\\p{So}".formatted(UNSPACED, LETTER));
  private static final Pattern IS_UNSPACED = Pattern.compile("[" + UNSPACED + "]");
  private static final Pattern CHARACTER = Pattern.compile("\\P{M}\\p{M}*+");

  /// Matches the accents of scripts in which people often omit them. In others, such as Devanagari,
  /// a mark is a vowel.
  private static final Pattern ACCENTS =
      Pattern.compile(
          "(?<=[\\p{IsLatin}\\p{IsGreek}\\p{IsCyrillic}\\p{IsArabic}\\p{IsHebrew}])\\p{M}+");

  private static final Set<String> FILLERS =
      Set.of(Resources.text("hub/filler-words.txt").strip().split("\\s+"));

  private SearchTerms() {}

  /// Returns the terms of a skill's text, separated by spaces.
  static String indexed(String text) {
    var terms = new ArrayList<String>();
    for (String word : words(text)) {
      terms.addAll(of(word));
      if (isUnspaced(word) && !characters(word).isEmpty()) {
        // Add the last character. Every other one starts a pair, so a prefix search already finds
        // it.
        terms.add(characters(word).getLast());
      }
    }
    return String.join(" ", terms);
  }

  /// Returns a query's words without filler words such as "the", unless it has no others.
  static List<String> asked(String query) {
    return without(words(query).stream().distinct().toList(), FILLERS::contains);
  }

  /// Returns the terms for one query word. Hiragana pairs are dropped if possible, because they are
  /// usually endings or particles.
  static List<String> sought(String word) {
    return without(of(word), term -> term.matches("\\p{IsHiragana}+"));
  }

  /// Whether the word is too short for a prefix search. For example, "de" starts thousands of
  /// words.
  static boolean isShort(String word) {
    return word.length() < 3 && !isUnspaced(word);
  }

  private static List<String> words(String text) {
    String bare =
        ACCENTS
            .matcher(Normalizer.normalize(FolderNames.folded(text), Normalizer.Form.NFD))
            .replaceAll("");
    return WORD.matcher(Normalizer.normalize(bare, Normalizer.Form.NFC))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  private static List<String> of(String word) {
    List<String> characters = isUnspaced(word) ? characters(word) : List.of();
    var pairs = new ArrayList<String>();
    for (int i = 1; i < characters.size(); i++) {
      pairs.add(characters.get(i - 1) + characters.get(i));
    }
    return pairs.isEmpty() ? List.of(word) : pairs;
  }

  private static List<String> characters(String word) {
    return CHARACTER.matcher(word).results().map(MatchResult::group).toList();
  }

  private static boolean isUnspaced(String word) {
    return IS_UNSPACED.matcher(word).lookingAt();
  }

  private static List<String> without(List<String> all, Predicate<String> isWeak) {
    List<String> strong = all.stream().filter(isWeak.negate()).toList();
    return strong.isEmpty() ? all : strong;
  }
}
