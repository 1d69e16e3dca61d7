package dev.lok.diagnostic;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/// Formats counts, durations, costs and long text for messages.
public final class MessageText {
  private MessageText() {}

  /// Formats a count, such as `1 step` or `2 steps`.
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /// Formats a duration, such as `12ms`, `3.4s` or `2m05s`.
  public static String duration(Duration time) {
    if (time.toMillis() < 1000) {
      return time.toMillis() + "ms";
    }
    if (time.toSeconds() < 60) {
      return time.toSeconds() + "." + time.toMillisPart() / 100 + "s";
    }
    return time.toHours() == 0
        ? String.format(Locale.ROOT, "%dm%02ds", time.toMinutes(), time.toSecondsPart())
        : String.format(Locale.ROOT, "%dh%02dm", time.toHours(), time.toMinutesPart());
  }

  /// Formats a cost, rounded up to four decimals, such as `$0.0123`.
  public static String dollars(BigDecimal amount) {
    return "$" + amount.setScale(4, RoundingMode.UP).toPlainString();
  }

  /// Returns the start of the text on one line, with at most `most` characters.
  public static String glimpse(String text, int most) {
    String line = singleSpaced(text.substring(0, Math.min(text.length(), 4 * most)).strip());
    return line.codePointCount(0, line.length()) <= most
        ? line
        : line.substring(0, line.offsetByCodePoints(0, most - 1)) + "…";
  }

  /// Replaces each run of ASCII white space with one space. A long table calls this for every cell,
  /// and a regular expression is several times slower.
  private static String singleSpaced(String text) {
    char[] chars = text.toCharArray();
    int length = 0;
    for (char c : chars) {
      if (c != ' ' && (c < '\t' || c > '\r')) {
        chars[length++] = c;
      } else if (length == 0 || chars[length - 1] != ' ') {
        chars[length++] = ' ';
      }
    }
    return new String(chars, 0, length);
  }

  /// Returns the last lines of a program's output, where programs usually say why they failed.
  public static String ending(String output, int mostLines) {
    String end = output.substring(Math.max(0, output.length() - 200 * mostLines));
    List<String> lines = end.lines().filter(line -> !line.isBlank()).toList();
    return String.join("\n", lines.subList(Math.max(0, lines.size() - mostLines), lines.size()))
        .strip();
  }

  /// Returns an enum constant's name in lower case, as users write it.
  public static String keyword(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /// Lists the first few names and counts the rest, as in `a, b and 3 more`.
  public static String firstOf(List<String> names, int most) {
    return names.size() <= most
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, most)) + " and " + (names.size() - most) + " more";
  }
}
