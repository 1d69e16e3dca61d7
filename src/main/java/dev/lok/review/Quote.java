package dev.lok.review;

import dev.lok.markdown.Fences;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The code that a model gives for a finding, which is seldom an exact copy.
record Quote(String text) {
  /// A shorter quote is found nearly anywhere, so it counts only as a whole line.
  private static final int LEAST_FRAGMENT = 6;

  /// On the very line that the model names, this much is enough.
  private static final int LEAST_ON_NAMED_LINE = 3;

  /// How far apart the lines of one quote may stand.
  private static final int REACH = 40;

  private static final Pattern WHITE_SPACE = Pattern.compile("\\s+");

  /// What models put around a line. Each is removed in turn, until the quote is found.
  private static final List<Pattern> DECORATIONS =
      Stream.of(
              // Backticks, and the headers of a diff.
              "^\\s*+`++|`++\\s*+$|^(@@ |--- |\\+\\+\\+ |diff --git |\\\\ No newline).*",
              // The sign that stood before the line.
              "^\\s*+[+>-]",
              // Its number: `3|`, `L3:`, `Line 3:`, `a.py:3:` or `3 `.
              "(?i)^\\s*+(\\S+:|line |L)?\\d++(\\s*+[|:│→]|[.)]?\\s)",
              // A sign or backticks after the number.
              "^\\s*+([+-]|`++)",
              // Quotation marks or bold type around all of it.
              "^\\s*+([\"'“]|\\*\\*)(?=.*([\"'”]|\\*\\*)\\s*+$)|([\"'”]|\\*\\*)\\s*+$",
              // A remark of the model's own at the end.
              "(?<=\\s)(#|//|<--?|←)\\s.*",
              // Bold type on the part at fault, and a mark that ends the statement or the sentence.
              "\\*\\*|(?<!\\.)[;,.]\\s*+$")
          .map(Pattern::compile)
          .toList();

  /// Stands for code that is left out: dots, alone or as a comment, or the mask of a secret.
  private static final Pattern OMISSION =
      Pattern.compile(
          "(?i)(?:/\\*|[\\[<]|\\s\\()\\s*+(?:\\.{3}|…)\\s*+(?:\\*/|[\\]>)])|(?://|#)\\s*+(?:\\.{3}|…).*"
              + "|\\.{3,}+|\\. \\. \\.|(?<!\\S)\\.\\.(?!\\S)|[…⋯]|\\*{3,}+|[\\[<]redacted[\\]>]");

  /// Code is compared without its white space.
  static String squeezed(String code) {
    return WHITE_SPACE.matcher(code).replaceAll("");
  }

  /// The line where it starts. Of several, the nearest to where the model says.
  Optional<SourceLine> findIn(SearchableLines lines, int near) {
    List<List<String>> readings = readings();
    // The rows that a change deletes stand between those of a statement of several lines.
    return firstOf(readings, quoted -> lineByLine(quoted, lines, near))
        .or(() -> firstOf(readings, quoted -> inPieces(quoted, lines.withoutDeleted(), near)))
        .or(() -> firstOf(readings, quoted -> inPieces(quoted, lines, near)));
  }

  private static Optional<SourceLine> firstOf(
      List<List<String>> readings, Function<List<String>, Optional<SourceLine>> search) {
    return readings.stream().map(search).flatMap(Optional::stream).findFirst();
  }

  /// Its lines as they are written, and then with fewer and fewer decorations.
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

  /// Where its first line stands, with each of the others somewhere below.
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

  /// Where the pieces between its omissions stand in their order, wherever the lines break.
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
    // Short pieces would be found by chance among many lines, so they must share one.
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

  /// Whether the first piece begins between `from` and `lineEnd`, and the last ends by `limit`.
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
