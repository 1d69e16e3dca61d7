package dev.lok.review;

import dev.lok.markdown.Fences;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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

  private static final Pattern WHITE_SPACE = Pattern.compile("[\\s\\h]+");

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
    return code.replaceAll("\\s+", "");
  }

  /// The line where it starts. Of several, the nearest to where the model says.
  Optional<SourceLine> findIn(List<SourceLine> lines, int near) {
    List<String> source = lines.stream().map(line -> comparable(line.text())).toList();
    List<List<String>> readings = readings();
    // The rows that a change deletes stand between those of a statement of several lines.
    List<SourceLine> kept = lines.stream().filter(line -> !line.deleted()).toList();
    return firstOf(readings.stream().map(quoted -> lineByLine(quoted, lines, source)), near)
        .or(() -> firstOf(readings.stream().map(quoted -> inPieces(quoted, kept, near)), near))
        .or(() -> firstOf(readings.stream().map(quoted -> inPieces(quoted, lines, near)), near));
  }

  private static Optional<SourceLine> firstOf(Stream<List<SourceLine>> attempts, int near) {
    return attempts
        .filter(found -> !found.isEmpty())
        .findFirst()
        .flatMap(
            found ->
                found.stream()
                    .min(
                        Comparator.<SourceLine>comparingInt(line -> Math.abs(line.number() - near))
                            .thenComparing(SourceLine::deleted)));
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
  private static List<SourceLine> lineByLine(
      List<String> written, List<SourceLine> lines, List<String> source) {
    List<String> quoted =
        written.stream()
            .filter(line -> !OMISSION.matcher(line).replaceAll("").isBlank())
            .map(Quote::comparable)
            .filter(line -> !line.isEmpty())
            .toList();
    return IntStream.range(0, lines.size())
        .filter(i -> !quoted.isEmpty() && startsAt(i, source, quoted))
        .mapToObj(lines::get)
        .toList();
  }

  private static boolean startsAt(int start, List<String> source, List<String> quoted) {
    if (!holds(source.get(start), quoted.getFirst())) {
      return false;
    }
    List<String> below =
        source.subList(start + 1, Math.min(source.size(), start + REACH + quoted.size()));
    return quoted.stream()
        .skip(1)
        .allMatch(next -> below.stream().anyMatch(line -> holds(line, next)));
  }

  private static boolean holds(String line, String quoted) {
    return quoted.length() < LEAST_FRAGMENT ? line.equals(quoted) : line.contains(quoted);
  }

  /// Where the pieces between its omissions stand in their order, wherever the lines break.
  private static List<SourceLine> inPieces(List<String> written, List<SourceLine> lines, int near) {
    List<String> pieces =
        OMISSION
            .splitAsStream(String.join("\n", written))
            .map(Quote::comparable)
            .filter(piece -> !piece.isEmpty())
            .toList();
    int longest = pieces.stream().mapToInt(String::length).max().orElse(0);
    if (longest < LEAST_ON_NAMED_LINE) {
      return List.of();
    }
    boolean isDistinctive = longest >= LEAST_FRAGMENT;
    boolean fitsAnyLine = String.join("", pieces).length() >= LEAST_FRAGMENT;
    List<String> source = lines.stream().map(line -> comparable(line.text())).toList();
    String code = String.join("", source);
    int[] starts = new int[source.size() + 1];
    for (int i = 0; i < source.size(); i++) {
      starts[i + 1] = starts[i] + source.get(i).length();
    }
    // Short pieces would be found by chance among many lines, so they must share one.
    int span = isDistinctive ? REACH + written.size() : 1;
    return IntStream.range(0, lines.size())
        .filter(i -> fitsAnyLine || lines.get(i).number() == near)
        .filter(
            i ->
                standInOrder(
                    pieces,
                    code,
                    starts[i],
                    starts[i + 1],
                    starts[Math.min(i + span, lines.size())]))
        .mapToObj(lines::get)
        .toList();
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

  /// Models change the quotation marks of code, to spare themselves the escapes of JSON.
  private static String comparable(String code) {
    return WHITE_SPACE.matcher(code).replaceAll("").replace('"', '\'');
  }
}
