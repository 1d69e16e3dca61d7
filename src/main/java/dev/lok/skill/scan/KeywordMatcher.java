package dev.lok.skill.scan;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/// Finds which of many words occur in a text, in one pass.
final class KeywordMatcher {
  private static final int LETTERS = 128;

  /// The words, indexed by their first two characters.
  private final String[][] words = new String[LETTERS * LETTERS][];

  private final Set<String> odd = new HashSet<>();

  KeywordMatcher(Collection<String> all) {
    for (String word : Set.copyOf(all)) {
      if (word.length() < 2 || (word.charAt(0) | word.charAt(1)) >= LETTERS) {
        odd.add(word);
      } else {
        int start = word.charAt(0) * LETTERS + word.charAt(1);
        String[] known = requireNonNullElse(words[start], new String[0]);
        words[start] = Stream.concat(Stream.of(known), Stream.of(word)).toArray(String[]::new);
      }
    }
  }

  Set<String> in(String text) {
    var found = new HashSet<String>();
    odd.stream().filter(text::contains).forEach(found::add);
    char[] chars = text.toCharArray();
    for (int i = 0; i + 1 < chars.length; i++) {
      String[] likely =
          (chars[i] | chars[i + 1]) < LETTERS ? words[chars[i] * LETTERS + chars[i + 1]] : null;
      for (int k = 0; likely != null && k < likely.length; k++) {
        if (text.startsWith(likely[k], i)) {
          found.add(likely[k]);
        }
      }
    }
    return found;
  }
}
