package dev.lok.edit;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/// The one place in a file where an edit's old text stands.
record Match(int start, int end) {
  /// Exact text comes first. Failing that, white space at the ends of lines may differ.
  static Match only(String text, String old, boolean wholeLines, String name) {
    var found = new ArrayList<Match>();
    for (int at = text.indexOf(old); at >= 0 && found.size() < 5; at = text.indexOf(old, at + 1)) {
      if (!wholeLines || at == 0 || text.charAt(at - 1) == '\n') {
        found.add(new Match(at, at + old.length()));
      }
    }
    var file = new SourceFile(name, text);
    List<String> lines = List.of(text.split("\n", -1));
    List<String> wanted = List.of(old.replaceFirst("\n\\z", "").split("\n", -1));
    List<Integer> starts =
        IntStream.range(0, Math.max(0, lines.size() - wanted.size())).boxed().toList();
    if (found.isEmpty() && !old.isBlank()) {
      starts.stream()
          .filter(
              first ->
                  IntStream.range(0, wanted.size())
                      .allMatch(
                          i ->
                              lines
                                  .get(first + i)
                                  .stripTrailing()
                                  .equals(wanted.get(i).stripTrailing())))
          .forEach(
              first ->
                  found.add(
                      new Match(
                          file.startOf(first + 1),
                          file.startOf(first + wanted.size() + 1) - (old.endsWith("\n") ? 0 : 1))));
    }
    if (found.size() == 1) {
      return found.getFirst();
    }
    if (!found.isEmpty()) {
      throw Edit.refused(
          "this text is in "
              + name
              + " more than once, on lines "
              + found.stream()
                  .limit(5)
                  .map(match -> "" + new Span(file, match.start, 0).line())
                  .collect(joining(", "))
              + ", so quote more around it:\n"
              + quoted(wanted));
    }
    int best =
        starts.stream()
            .max(
                Comparator.<Integer>comparingInt(
                        first ->
                            likeness(
                                lines.subList(first, first + Math.min(20, wanted.size())), wanted))
                    .thenComparing(Comparator.reverseOrder()))
            .orElse(0);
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
