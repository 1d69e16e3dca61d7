package dev.lok.git.diff;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/// The characters that differ between a line and the one that replaces it, in whole words.
record ChangedWords(BitSet before, BitSet after) {
  private static final Pattern WORD = Pattern.compile("(?s)[\\p{L}\\p{M}\\p{N}_]++|[ \\t]++|.");

  /// Comparing takes a step for each pair of words. Longer stretches are marked whole.
  private static final int MOST_PAIRS = 10_000;

  /// Lines that share less than this have been rewritten, and marks would only be noise.
  private static final double LEAST_SHARED = 0.4;

  private record Word(String text, int start) {
    void markIn(BitSet marks) {
      marks.set(start, start + text.length());
    }
  }

  static ChangedWords none() {
    return new ChangedWords(new BitSet(), new BitSet());
  }

  static ChangedWords between(String before, String after) {
    List<Word> left = words(before);
    List<Word> right = words(after);
    int shorter = Math.min(left.size(), right.size());
    int head = 0;
    while (head < shorter && left.get(head).text.equals(right.get(head).text)) {
      head++;
    }
    int tail = 0;
    while (head + tail < shorter
        && left.reversed().get(tail).text.equals(right.reversed().get(tail).text)) {
      tail++;
    }
    ChangedWords changed = none();
    changed.mark(left.subList(head, left.size() - tail), right.subList(head, right.size() - tail));
    if (Math.max(shared(before, changed.before), shared(after, changed.after)) < LEAST_SHARED) {
      return none();
    }
    joinNeighbours(before, changed.before);
    joinNeighbours(after, changed.after);
    return changed;
  }

  /// Marks the words that are not in the longest sequence that both sides share.
  private void mark(List<Word> left, List<Word> right) {
    int i = 0;
    int j = 0;
    if (left.size() * right.size() <= MOST_PAIRS) {
      int[][] common = commonLengths(left, right);
      while (i < left.size() && j < right.size()) {
        if (left.get(i).text.equals(right.get(j).text)) {
          i++;
          j++;
        } else if (common[i + 1][j] >= common[i][j + 1]) {
          left.get(i++).markIn(before);
        } else {
          right.get(j++).markIn(after);
        }
      }
    }
    left.subList(i, left.size()).forEach(word -> word.markIn(before));
    right.subList(j, right.size()).forEach(word -> word.markIn(after));
  }

  private static int[][] commonLengths(List<Word> left, List<Word> right) {
    int[][] common = new int[left.size() + 1][right.size() + 1];
    for (int i = left.size() - 1; i >= 0; i--) {
      for (int j = right.size() - 1; j >= 0; j--) {
        common[i][j] =
            left.get(i).text.equals(right.get(j).text)
                ? common[i + 1][j + 1] + 1
                : Math.max(common[i + 1][j], common[i][j + 1]);
      }
    }
    return common;
  }

  /// Returns the part of the line's letters and signs that is not marked.
  private static double shared(String line, BitSet marks) {
    int all = 0;
    int kept = 0;
    for (int at = 0; at < Math.min(line.length(), LineSpans.MOST_CHARACTERS); at++) {
      if (!Character.isWhitespace(line.charAt(at))) {
        all++;
        kept += marks.get(at) ? 0 : 1;
      }
    }
    return all == 0 ? 0 : (double) kept / all;
  }

  /// A space between two changed words is marked too, so that they read as one change.
  private static void joinNeighbours(String line, BitSet marks) {
    for (int at = 1; at < marks.length(); at++) {
      if (line.charAt(at) == ' ' && marks.get(at - 1) && marks.get(at + 1)) {
        marks.set(at);
      }
    }
  }

  private static List<Word> words(String line) {
    return WORD.matcher(line)
        .region(0, Math.min(line.length(), LineSpans.MOST_CHARACTERS))
        .results()
        .map(word -> new Word(word.group(), word.start()))
        .toList();
  }
}
