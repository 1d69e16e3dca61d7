package dev.lok.review;

import dev.lok.markdown.Fences;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The code that a model quotes for a finding, which is rarely an exact copy.
record Quote(String text) {
  /// A shorter quote would match almost anywhere, so it must match a whole line.
  private static final int LEAST_FRAGMENT = 6;

  /// The minimum length of a match on the exact line that the model names.
  private static final int LEAST_ON_NAMED_LINE = 3;

  /// The maximum distance between the lines of one quote.
  private static final int REACH = 40;

  private static final Pattern WHITE_SPACE = Pattern.compile("\\s+");

  /// The decorations that models add to a line. They are removed one by one until the quote is
  /// found.
  private static final List<Pattern> DECORATIONS =
      Stream.of(
              // Backticks, and the headers of a diff.
              "^\\s*+`++|`++\\s*+$|^(@@ |--- |\\+\\+\\+ |diff --git |\\\\ No newline).*",
              // A diff or quote sign before the line.
              "^\\s*+[+>-]",
              // A line number: `3|`, `L3:`, `Line 3:`, `a.py:3:` or `3 `.
              "(?i)^\\s*+(\\S+:|line |L)?\\d++(\\s*+[|:│→]|[.)]?\\s)",
              // A sign or backticks after the number.
              "^\\s*+([+-]|`++)",
              // Quotation marks or bold markers around the whole line.
              "^\\s*+([\"'“]|\\*\\*)(?=.*([\"'”]|\\*\\*)\\s*+$)|([\"'”]|\\*\\*)\\s*+$",
              // A comment that the model added at the end.
              "(?<=\\s)(#|//|<--?|←)\\s.*",
              // Bold markers around the faulty part, and final punctuation.
              "\\*\\*|(?<!\\.)[;,.]\\s*+$")
          .map(Pattern::compile)
          .toList();

  /// Matches a placeholder for omitted code: dots, alone or in a comment, or a masked secret.
  private static final Pattern OMISSION =
      Pattern.compile(
          "(?i)(?:/\\*|[\\[<]|\\s\\()\\s*+(?:\\.{3}|…)\\s*+(?:\\*/|[\\]>)])|(?://|#)\\s*+(?:\\.{3}|…).*"
              + "|\\.{3,}+|\\. \\. \\.|(?<!\\S)\\.\\.(?!\\S)|[…⋯]|\\*{3,}+|[\\[<]redacted[\\]>]");

  /// Removes all white space, which is ignored when code is compared.
  static String squeezed(String code) {
    return WHITE_SPACE.matcher(code).replaceAll("");
  }

  /// Finds the line where the quote starts. Of several matches, the one nearest to line `near`
  /// wins.
  Optional<SourceLine> findIn(SearchableLines lines, int near) {
    List<List<String>> readings = readings();
    // Also search without deleted rows, which can interrupt a statement that spans several lines.
    return firstOf(readings, quoted -> lineByLine(quoted, lines, near))
        .or(() -> firstOf(readings, quoted -> inPieces(quoted, lines.withoutDeleted(), near)))
        .or(() -> firstOf(readings, quoted -> inPieces(quoted, lines, near)));
  }

  private static Optional<SourceLine> firstOf(
      List<List<String>> readings, Function<List<String>, Optional<SourceLine>> search) {
    return readings.stream().map(search).flatMap(Optional::stream).findFirst();
  }

  /// Returns the quote's lines as written, followed by versions with fewer and fewer decorations.
  private List<List<String>> readings() {
    var readings = new ArrayList<List<String>>();
    // Some models escape the JSON twice.
    for (String whole : List.of(text, text.replace("\\n", "\n").replace("\\\"", "\""))) {
      List<String> lines = whole.lines().filter(line -> !Fences.isMarker(line)).toList();
      readings.add(lines);
      for (Pattern decoration : DECORATIONS) {
        lines = lines.stream().map(line -> decoration.matcher(line).replaceAll("")).toList();
        readings.add(lines);
      }
    }
    return readings.stream().distinct().toList();
  }

  /// Finds the quote's first line, with each of the other lines somewhere below it.
  private static Optional<SourceLine> lineByLine(
      List<String> written, SearchableLines lines, int near) {
    List<String> quoted =
        written.stream()
            .filter(line -> !OMISSION.matcher(line).replaceAll("").isBlank())
            .map(SearchableLines::comparable)
            .filter(line -> !line.isEmpty())
            .toList();
    int span = REACH + quoted.size();
    return quoted.isEmpty()
        ? Optional.empty()
        : lines.nearest(near, quoted, span, i -> startsAt(lines, i, span, quoted));
  }

  private static boolean startsAt(SearchableLines lines, int start, int span, List<String> quoted) {
    int end = Math.min(lines.size(), start + span);
    return holds(lines, start, quoted.getFirst())
        && quoted.stream()
            .skip(1)
            .allMatch(next -> IntStream.range(start + 1, end).anyMatch(i -> holds(lines, i, next)));
  }

  private static boolean holds(SearchableLines lines, int index, String quoted) {
    int from = lines.startOf(index);
    int to = lines.startOf(index + 1);
    return (quoted.length() >= LEAST_FRAGMENT || quoted.length() == to - from)
        && lines.code().indexOf(quoted, from, to) >= 0;
  }

  /// Finds the pieces between the quote's omissions in order, regardless of line breaks.
  private static Optional<SourceLine> inPieces(
      List<String> written, SearchableLines lines, int near) {
    List<String> pieces =
        OMISSION
            .splitAsStream(String.join("\n", written))
            .map(SearchableLines::comparable)
            .filter(piece -> !piece.isEmpty())
            .toList();
    int longest = pieces.stream().mapToInt(String::length).max().orElse(0);
    if (longest < LEAST_ON_NAMED_LINE) {
      return Optional.empty();
    }
    boolean isDistinctive = longest >= LEAST_FRAGMENT;
    boolean fitsAnyLine = String.join("", pieces).length() >= LEAST_FRAGMENT;
    // Short pieces must all be on one line, because across many lines they would match by chance.
    int span = isDistinctive ? REACH + written.size() : 1;
    return lines.nearest(
        near,
        pieces,
        span,
        i ->
            (fitsAnyLine || lines.numberAt(i) == near)
                && standInOrder(
                    pieces,
                    lines.code(),
                    lines.startOf(i),
                    lines.startOf(i + 1),
                    lines.startOf(i + span)));
  }

  /// Whether the pieces occur in order, with the first starting between `from` and `lineEnd` and
  /// the last ending by `limit`.
  private static boolean standInOrder(
      List<String> pieces, String code, int from, int lineEnd, int limit) {
    int at = from;
    int end = Math.min(limit, lineEnd + pieces.getFirst().length() - 1);
    for (String piece : pieces) {
      int found = code.indexOf(piece, at, end);
      if (found < 0) {
        return false;
      }
      at = found + piece.length();
      end = limit;
    }
    return true;
  }
}
