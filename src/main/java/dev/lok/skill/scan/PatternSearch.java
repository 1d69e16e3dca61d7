package dev.lok.skill.scan;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Finds what `Matcher.find` would, but tries the pattern only where a match could start.
///
/// `find` tries each alternative of a rule at every character. This class asks the pattern once
/// about each pair of characters, and remembers those that cannot begin a match. So the pattern
/// must not have a positive look-behind within its first two characters.
final class PatternSearch {
  private static final int ASCII = 128;
  private static final byte POSSIBLE = 1;
  private static final byte IMPOSSIBLE = 2;

  private final Pattern pattern;

  /// The answers for pairs in ASCII, followed by those for any single character. Zero means that
  /// the pattern has not been asked. Threads that race here store the same answer.
  private final byte[] starts = new byte[ASCII * ASCII + Character.MAX_VALUE + 1];

  PatternSearch(Pattern pattern) {
    this.pattern = pattern;
  }

  /// Returns a matcher whose look-arounds and anchors see the whole text, whatever its region.
  Matcher matcher(String text) {
    return pattern.matcher(text).useTransparentBounds(true).useAnchoringBounds(false);
  }

  /// Moves `match` to the first match between two offsets, and returns whether there is one.
  ///
  /// @param text the characters that `match` was made for
  boolean find(Matcher match, char[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      boolean isPair = at + 1 < text.length && (text[at] | text[at + 1]) < ASCII;
      int index = isPair ? text[at] * ASCII + text[at + 1] : ASCII * ASCII + text[at];
      if (starts[index] == 0) {
        starts[index] = canStart(new String(text, at, isPair ? 2 : 1)) ? POSSIBLE : IMPOSSIBLE;
      }
      if (starts[index] != IMPOSSIBLE && match.region(at, to).lookingAt()) {
        return true;
      }
    }
    return false;
  }

  /// `\b` before a sign holds only after a letter, so a start is tried there too.
  private boolean canStart(String start) {
    char first = start.charAt(0);
    boolean isInWord = first < ASCII && Character.isLetterOrDigit(first);
    return Character.isSurrogate(first)
        || canStartAfter("", start)
        || (!isInWord && canStartAfter("a", start));
  }

  @SuppressWarnings("JdkObsolete") // Only `hitEnd` tells whether more text could make a match.
  private boolean canStartAfter(String before, String start) {
    String probe = before + start;
    Matcher match = matcher(probe).region(before.length(), probe.length());
    return match.lookingAt() || match.hitEnd();
  }
}
