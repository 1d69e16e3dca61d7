package dev.lok.diagnostic;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/// How messages spell counts, times and long text.
public final class MessageText {
  private MessageText() {}

  /// `1 step`, `2 steps`
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /// `12ms`, `3.4s`, `2m05s`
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

  /// `$0.0123`, rounded up
  public static String dollars(BigDecimal amount) {
    return "$" + amount.setScale(4, RoundingMode.UP).toPlainString();
  }

  /// The start of the text, on one line.
  public static String glimpse(String text, int most) {
    String line = text.substring(0, Math.min(text.length(), 4 * most)).strip();
    line = line.replaceAll("\\s+", " ");
    return line.codePointCount(0, line.length()) <= most
        ? line
        : line.substring(0, line.offsetByCodePoints(0, most - 1)) + "…";
  }

  /// The last lines of a program's output, which is where programs say why they failed.
  public static String ending(String output, int mostLines) {
    String end = output.substring(Math.max(0, output.length() - 200 * mostLines));
    List<String> lines = end.lines().filter(line -> !line.isBlank()).toList();
    return String.join("\n", lines.subList(Math.max(0, lines.size() - mostLines), lines.size()))
        .strip();
  }

  /// How users write an enum's constant.
  public static String keyword(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
