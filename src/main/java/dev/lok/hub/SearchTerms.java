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

/// Splits text in any script into the terms by which it is found.
///
/// Where a script puts no spaces between words, each two neighbouring characters are a term.
final class SearchTerms {
  /// Korean has spaces, but joins its particles and compounds without them.
  private static final String UNSPACED =
      "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}ー\\p{IsHangul}\\p{IsThai}\\p{IsLao}\\p{IsKhmer}\\p{IsMyanmar}";

  private static final String LETTER = "\\p{L}\\p{N}\\p{M}";
  private static final Pattern WORD =
      Pattern.compile("[[%2$s]&&[%1$s]]+|[[%2$s]&&[^%1$s]]+|\\p{So}".formatted(UNSPACED, LETTER));
  private static final Pattern IS_UNSPACED = Pattern.compile("[" + UNSPACED + "]");
  private static final Pattern CHARACTER = Pattern.compile("\\P{M}\\p{M}*+");

  /// People leave out the marks of these scripts. In others, such as Devanagari, a mark is a vowel.
  private static final Pattern ACCENTS =
      Pattern.compile(
          "(?<=[\\p{IsLatin}\\p{IsGreek}\\p{IsCyrillic}\\p{IsArabic}\\p{IsHebrew}])\\p{M}+");

  private static final Set<String> FILLERS =
      Set.of(Resources.text("hub/filler-words.txt").strip().split("\\s+"));

  private SearchTerms() {}

  /// The terms of a skill's text, with spaces between.
  static String indexed(String text) {
    var terms = new ArrayList<String>();
    for (String word : words(text)) {
      terms.addAll(of(word));
      if (isUnspaced(word) && !characters(word).isEmpty()) {
        // Each other character starts a pair, by which a search for it alone finds it.
        terms.add(characters(word).getLast());
      }
    }
    return String.join(" ", terms);
  }

  /// The words of a query, less those such as "the", unless it has no others.
  static List<String> asked(String query) {
    return without(words(query).stream().distinct().toList(), FILLERS::contains);
  }

  /// The terms of one word of a query. A pair of hiragana is mostly an ending or a particle.
  static List<String> sought(String word) {
    return without(of(word), term -> term.matches("\\p{IsHiragana}+"));
  }

  /// Whether the word is too short to be taken for the start of another: "de" starts thousands.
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
