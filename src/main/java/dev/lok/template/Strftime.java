package dev.lok.template;

import dev.lok.diagnostic.MessageText;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Formats a time with C's `%` codes, in UTC as llm-mux does.
final class Strftime {
  private static final Pattern CODE = Pattern.compile("%(.?)", Pattern.DOTALL);

  private Strftime() {}

  /// @param time `now`, a date, or an RFC 3339 timestamp
  static String format(String time, String format, Clock clock) {
    ZonedDateTime utc = parse(time.strip(), clock).atZone(ZoneOffset.UTC);
    return CODE.matcher(format)
        .replaceAll(code -> Matcher.quoteReplacement(field(code.group(1), utc)));
  }

  private static Instant parse(String time, Clock clock) {
    try {
      return time.equals("now")
          ? clock.instant()
          : OffsetDateTime.parse(time.length() == 10 ? time + "T00:00Z" : time).toInstant();
    } catch (DateTimeParseException e) {
      throw ValueRules.problem(
          "\"" + MessageText.glimpse(time, 40) + "\" is not a time",
          "give \"now\", or a time such as 2026-01-31T09:00:00Z");
    }
  }

  private static String field(String code, ZonedDateTime time) {
    if (code.equals("s")) {
      return Long.toString(time.toEpochSecond());
    }
    String pattern =
        switch (code) {
          case "Y" -> "uuuu";
          case "y" -> "uu";
          case "m" -> "MM";
          case "b" -> "MMM";
          case "B" -> "MMMM";
          case "d" -> "dd";
          case "e" -> "ppd";
          case "j" -> "DDD";
          case "a" -> "EEE";
          case "A" -> "EEEE";
          case "H" -> "HH";
          case "I" -> "hh";
          case "p" -> "a";
          case "M" -> "mm";
          case "S" -> "ss";
          case "F" -> "uuuu-MM-dd";
          case "T" -> "HH:mm:ss";
          case "R" -> "HH:mm";
          case "z" -> "xx";
          case "Z" -> "'UTC'";
          case "%" -> "'%'";
          default ->
              throw ValueRules.problem(
                  "`strftime` has no code %" + code,
                  "use %Y %y %m %b %B %d %e %j %a %A %H %I %p %M %S %F %T %R %z %Z %s or %%");
        };
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time);
  }
}
