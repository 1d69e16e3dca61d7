package dev.lok.edit;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// The one place in a file where an edit's old text stands.
record Match(int start, int end) {
  /// How many places a refusal lists.
  private static final int MOST_NAMED = 5;

  /// Exact text comes first. Failing that, white space at the ends of lines may differ.
  static Match only(String text, String old, boolean wholeLines, String name) {
    List<Match> found = exact(text, old, wholeLines);
    var file = new SourceFile(name, text);
    List<String> lines = List.of(text.split("\n", -1));
    List<String> wanted = List.of(old.replaceFirst("\n\\z", "").split("\n", -1));
    if (found.isEmpty() && !old.isBlank()) {
      found = loose(file, lines, wanted, old.endsWith("\n"));
    }
    if (found.size() == 1) {
      return found.getFirst();
    }
    if (!found.isEmpty()) {
      String places =
          found.stream()
              .limit(MOST_NAMED)
              .map(match -> "" + new Span(file, match.start, 0).line())
              .collect(joining(", "));
      throw Edit.refused(
          "this text is in "
              + name
              + " more than once, on lines "
              + places
              + ", so quote more around it:\n"
              + quoted(wanted));
    }
    int best = nearest(lines, wanted);
    throw Edit.refused(
        "this text is not in "
            + name
            + ":\n"
            + quoted(wanted)
            + "\nthe nearest match is at line "
            + (best + 1)
            + ":\n"
            + quoted(lines.subList(best, Math.min(lines.size(), best + wanted.size()))));
  }

  private static List<Match> exact(String text, String old, boolean wholeLines) {
    var found = new ArrayList<Match>();
    for (int at = text.indexOf(old);
        at >= 0 && found.size() < MOST_NAMED;
        at = text.indexOf(old, at + 1)) {
      if (!wholeLines || at == 0 || text.charAt(at - 1) == '\n') {
        found.add(new Match(at, at + old.length()));
      }
    }
    return found;
  }

  private static List<Match> loose(
      SourceFile file, List<String> lines, List<String> wanted, boolean takesNewline) {
    var found = new ArrayList<Match>();
    for (int first = 0; first + wanted.size() < lines.size(); first++) {
      if (differsOnlyAtEnds(lines.subList(first, first + wanted.size()), wanted)) {
        int next = file.startOf(first + wanted.size() + 1);
        found.add(new Match(file.startOf(first + 1), takesNewline ? next : next - 1));
      }
    }
    return found;
  }

  private static boolean differsOnlyAtEnds(List<String> lines, List<String> wanted) {
    return IntStream.range(0, wanted.size())
        .allMatch(i -> lines.get(i).stripTrailing().equals(wanted.get(i).stripTrailing()));
  }

  /// The index of the first line from which the file looks most like the wanted lines.
  private static int nearest(List<String> lines, List<String> wanted) {
    int best = 0;
    int most = 0;
    for (int first = 0; first + wanted.size() < lines.size(); first++) {
      int shared = likeness(lines.subList(first, first + Math.min(20, wanted.size())), wanted);
      if (shared > most) {
        best = first;
        most = shared;
      }
    }
    return best;
  }

  /// How many runs of three characters the lines share, pair by pair.
  private static int likeness(List<String> lines, List<String> wanted) {
    int shared = 0;
    for (int i = 0; i < lines.size(); i++) {
      String line = wanted.get(i).strip();
      for (int at = 0; at + 3 <= Math.min(line.length(), 100); at++) {
        shared += lines.get(i).contains(line.substring(at, at + 3)) ? 1 : 0;
      }
    }
    return shared;
  }

  private static String quoted(List<String> lines) {
    return lines.stream()
        .limit(12)
        .map(line -> "| " + line.substring(0, Math.min(line.length(), 200)))
        .collect(joining("\n"));
  }
}
