package dev.lok.edit;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.edit.parse.Edit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/// The one place in a file where an edit's old text stands.
record Match(int start, int end) {
  /// How many places a refusal lists.
  private static final int MOST_NAMED = 5;

  static Optional<Match> ifOnly(String text, Edit.Replace edit) {
    List<Match> found = all(text, edit);
    return found.size() == 1 ? Optional.of(found.getFirst()) : Optional.empty();
  }

  /// Returns the one match. Otherwise refuses the edit, and shows the matches or the nearest text.
  static Match only(String text, Edit.Replace edit) {
    String name = edit.path();
    List<Match> found = all(text, edit);
    var file = new SourceFile(name, text);
    List<String> lines = List.of(text.split("\n", -1));
    List<String> wanted = wanted(edit);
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
            + (edit.position().equals(Edit.Position.ANYWHERE) ? "" : " where the patch says")
            + ":\n"
            + quoted(wanted)
            + "\nthe nearest match is at line "
            + (best + 1)
            + ":\n"
            + quoted(lines.subList(best, Math.min(lines.size(), best + wanted.size()))));
  }

  String replacedIn(String text, String replacement) {
    return text.substring(0, start) + replacement + text.substring(end);
  }

  /// Exact text comes first. Failing that, white space at the ends of lines may differ.
  private static List<Match> all(String text, Edit.Replace edit) {
    Edit.Position position = edit.position();
    if (edit.old().isEmpty()) {
      return position.isAtEnd() ? List.of(new Match(text.length(), text.length())) : List.of();
    }
    List<Match> found = exact(text, edit);
    if (found.isEmpty() && !edit.old().isBlank()) {
      List<String> lines = List.of(text.split("\n", -1));
      found = loose(new SourceFile("", text), lines, wanted(edit), edit.old().endsWith("\n"));
    }
    if (position.isAtEnd()) {
      return found.stream().filter(match -> text.substring(match.end).isBlank()).toList();
    }
    return position.anchors().isEmpty() ? found : afterAnchors(text, position.anchors(), found);
  }

  private static List<String> wanted(Edit.Replace edit) {
    return List.of(edit.old().replaceFirst("\n\\z", "").split("\n", -1));
  }

  private static List<Match> exact(String text, Edit.Replace edit) {
    String old = edit.old();
    int most = edit.position().equals(Edit.Position.ANYWHERE) ? MOST_NAMED : Integer.MAX_VALUE;
    var found = new ArrayList<Match>();
    for (int at = text.indexOf(old);
        at >= 0 && found.size() < most;
        at = text.indexOf(old, at + 1)) {
      if (edit.form() == Edit.Form.JSON || at == 0 || text.charAt(at - 1) == '\n') {
        found.add(new Match(at, at + old.length()));
      }
    }
    return found;
  }

  /// The first match after each place that the anchors lead to. Anchors that the file lacks say
  /// nothing, since models also write a description there.
  private static List<Match> afterAnchors(String text, List<String> anchors, List<Match> found) {
    List<Integer> places = linesWith(text, anchors.getFirst());
    for (String anchor : anchors.subList(1, anchors.size())) {
      List<Integer> lines = linesWith(text, anchor);
      places =
          places.stream()
              .flatMap(place -> lines.stream().filter(line -> line >= place).limit(1))
              .toList();
    }
    return places.isEmpty()
        ? found
        : places.stream()
            .flatMap(place -> found.stream().filter(match -> match.end > place).limit(1))
            .distinct()
            .toList();
  }

  /// The offsets of the lines that are the anchor, or else of those that contain it.
  private static List<Integer> linesWith(String text, String anchor) {
    var equal = new ArrayList<Integer>();
    var containing = new ArrayList<Integer>();
    int start = 0;
    for (String line : text.split("\n", -1)) {
      if (line.contains(anchor)) {
        (line.strip().equals(anchor) ? equal : containing).add(start);
      }
      start += line.length() + 1;
    }
    return equal.isEmpty() ? containing : equal;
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
