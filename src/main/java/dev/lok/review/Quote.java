package dev.lok.review;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/// The code that a model gives for a finding, which is seldom an exact copy.
record Quote(String text) {
  /// A shorter quote is found nearly anywhere, so it counts only as a whole line.
  private static final int LEAST_FRAGMENT = 6;

  /// How far apart the lines of one quote may stand.
  private static final int REACH = 40;

  /// Models copy the sign or the number that stood before a line, or wrap it in backticks.
  private static final String NOISE = "^\\s*(`+|\\d+[|:]|[+-])|`+\\s*$";

  /// Code is compared without its white space.
  static String squeezed(String code) {
    return code.replaceAll("\\s+", "");
  }

  /// The line where it starts. Of several, the nearest to where the model says.
  Optional<SourceLine> findIn(List<SourceLine> lines, int near) {
    List<String> source = lines.stream().map(line -> squeezed(line.text())).toList();
    for (String noise : List.of("", NOISE)) {
      List<String> quoted = linesWithout(noise);
      Optional<SourceLine> best =
          IntStream.range(0, lines.size())
              .filter(i -> !quoted.isEmpty() && startsAt(i, source, quoted))
              .mapToObj(lines::get)
              .min(
                  Comparator.<SourceLine>comparingInt(line -> Math.abs(line.number() - near))
                      .thenComparing(SourceLine::deleted));
      if (best.isPresent()) {
        return best;
      }
    }
    return Optional.empty();
  }

  private List<String> linesWithout(String noise) {
    return text.lines()
        .filter(line -> !line.startsWith("```"))
        .map(line -> squeezed(line.replaceAll(noise, "")))
        .filter(line -> !line.matches("|\\.\\.\\.|…"))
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
}
