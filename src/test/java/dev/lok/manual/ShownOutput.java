package dev.lok.manual;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Compares the output that a page shows with the real one, apart from what differs between runs.
final class ShownOutput {
  private ShownOutput() {}

  /// In `shown`, `…` stands for any text of a line. A line of only `…` stands for any lines.
  static boolean matches(String shown, String real) {
    String pattern = stableLines(shown).stream().map(ShownOutput::pattern).collect(joining());
    return stableLines(real).stream().map(line -> line + "\n").collect(joining()).matches(pattern);
  }

  private static String pattern(String line) {
    return line.strip().equals("…")
        ? "(?s:.*\n)?"
        : Stream.of(line.split("…", -1)).map(Pattern::quote).collect(joining(".*", "", "\n"));
  }

  private static List<String> stableLines(String output) {
    var lines =
        new ArrayList<>(
            output
                .stripTrailing()
                .replaceAll("\\d{4}-\\d\\d-\\d\\d|\\b\\d{8}-\\d{6}", "[date]")
                .replaceAll("\\d\\d:\\d\\d(:\\d\\d)?", "[clock]")
                .replaceAll("\\b\\d+(\\.\\d)?m?s\\b", "[time]")
                .replaceAll("(_ms\": ?)\\d+", "$1[time]")
                .replaceAll("\\b[0-9a-f]{6,}\\b", "[id]")
                .replaceAll(" +", " ")
                .lines()
                .map(String::stripTrailing)
                .toList());
    // Steps that run side by side start and end in any order.
    int start = 0;
    for (int end = 0; end <= lines.size(); end++) {
      if (end == lines.size() || !lines.get(end).matches("[▸✓✗‖-] .*")) {
        lines.subList(start, end).sort(null);
        start = end + 1;
      }
    }
    return lines;
  }
}
