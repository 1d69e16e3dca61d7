package dev.lok.skill.scan;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// Finds which of many words occur in a text, in one pass.
final class KeywordMatcher {
  private static final int PREFIX = 3;
  private static final int BITS_PER_CHARACTER = 5;
  private static final int SLOTS = 1 << (PREFIX * BITS_PER_CHARACTER);

  /// The words, by a hash of their first three characters.
  private final String[][] words = new String[SLOTS][];

  private final List<String> shortWords = new ArrayList<>();

  KeywordMatcher(Collection<String> all) {
    for (String word : Set.copyOf(all)) {
      if (word.length() < PREFIX) {
        shortWords.add(word);
      } else {
        int slot = roll(roll(roll(0, word.charAt(0)), word.charAt(1)), word.charAt(2));
        String[] known = requireNonNullElse(words[slot], new String[0]);
        words[slot] = Arrays.copyOf(known, known.length + 1);
        words[slot][known.length] = word;
      }
    }
  }

  Set<String> in(char[] text) {
    var found = new HashSet<String>();
    for (String word : shortWords) {
      char first = word.charAt(0);
      for (int at = 0; at < text.length; at++) {
        if (text[at] == first && isAt(word, text, at)) {
          found.add(word);
          break;
        }
      }
    }
    String[][] table = words;
    for (int end = 0, slot = 0; end < text.length; end++) {
      slot = roll(slot, text[end]);
      if (table[slot] != null) {
        for (String word : table[slot]) {
          if (isAt(word, text, end + 1 - PREFIX)) {
            found.add(word);
          }
        }
      }
    }
    return found;
  }

  /// Adds a character to the hash, which pushes out the one that came three before it.
  private static int roll(int slot, char next) {
    return ((slot << BITS_PER_CHARACTER) ^ next) & (SLOTS - 1);
  }

  private static boolean isAt(String word, char[] text, int at) {
    if (at < 0 || at + word.length() > text.length) {
      return false;
    }
    for (int i = 0; i < word.length(); i++) {
      if (text[at + i] != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
