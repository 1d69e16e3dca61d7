package dev.lok.backend.call;

import dev.lok.process.Environment;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Finds the end of a usage limit in an error's text. Each backend words it in its own way.
public final class ResetTimes {
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  private static final String LEAD = "(?i)\\b(?:resets?|try again|retry|regain access|cycle ends) ";
  private static final String AMOUNT =
      "(\\d{1,6}(?:\\.\\d{1,9})?) ?(days?|d|hours?|hrs?|h|ms|minutes?|mins?|m|seconds?|secs?|s)(?![a-z])";
  private static final Pattern ONE_AMOUNT = Pattern.compile("(?i)" + AMOUNT);
  private static final Pattern AFTER =
      Pattern.compile(LEAD + "(?:in|after) ((?:" + AMOUNT + "(?:,? and |,? ?)){1,4})");
  private static final Pattern AT =
      Pattern.compile(
          LEAD
              + "(?:at |on )?"
              + ("(?:(?<monthName>" + String.join("|", MONTHS) + ")[a-z]* (?<day>\\d\\d?)")
              + "(?:st|nd|rd|th)?(?:,? (?<year>\\d{4}))?"
              + "|(?<iso>\\d{4}-\\d\\d-\\d\\d)|(?<us>\\d\\d?/\\d\\d?/\\d{4}))?"
              + "(?:,? ?(?:at )?(?<hour>\\d\\d?)(?=:\\d\\d|\\h?[ap]m)(?::(?<minute>\\d\\d))?(?::\\d\\d)?"
              + "(?:\\h?(?<half>[ap]m))?"
              + "(?: \\(?(?<zone>(?:GMT|UTC)(?:[+-]\\d\\d?(?::\\d\\d)?)?|[a-z]+/[\\w/+-]+|(?-i:[A-Z]{1,3}T\\b)))?)?");

  /// A time of day is printed without its seconds, so one that has only just passed means today.
  private static final Duration JUST_PASSED = Duration.ofMinutes(5);

  /// A rate limit that lasts longer than this is a usage limit: no retry would outlast it.
  private static final Duration LONGEST_RATE_LIMIT = Duration.ofMinutes(2);

  private ResetTimes() {}

  /// Adds the end of a limit to its failure. A time from an event is exact, so it wins over one in
  /// the error's text.
  public static CallFailure addedTo(
      CallFailure failure, Optional<Instant> fromEvent, Environment environment) {
    if (!failure.isLimit()) {
      return failure;
    }
    Instant now = environment.clock().instant();
    return fromEvent
        .or(() -> in(failure.cause(), now.atZone(environment.zone())))
        .map(
            time ->
                (time.isAfter(now.plus(LONGEST_RATE_LIMIT))
                        ? failure.as(CallFailure.Kind.QUOTA)
                        : failure)
                    .withResetsAt(time))
        .orElse(failure);
  }

  /// Returns the time that the message names. A time without a zone is in the zone of `now`.
  public static Optional<Instant> in(String message, ZonedDateTime now) {
    Matcher after = AFTER.matcher(message);
    if (after.find()) {
      return Optional.of(now.toInstant().plus(duration(after.group(1))));
    }
    for (Matcher at = AT.matcher(message); at.find(); ) {
      try {
        Instant time = instant(at, now);
        if (time != null) {
          return Optional.of(time);
        }
      } catch (DateTimeException e) {
        return Optional.empty(); // No time is better than a wrong one.
      }
    }
    return Optional.empty();
  }

  private static Duration duration(String text) {
    double millis = 0;
    for (Matcher amount = ONE_AMOUNT.matcher(text); amount.find(); ) {
      String unit = amount.group(2).toLowerCase(Locale.ROOT);
      long each =
          switch (unit.charAt(0)) {
            case 'd' -> 86_400_000;
            case 'h' -> 3_600_000;
            case 'm' -> unit.equals("ms") ? 1 : 60_000;
            default -> 1000;
          };
      millis += Double.parseDouble(amount.group(1)) * each;
    }
    return Duration.ofMillis(Math.round(millis));
  }

  private static @Nullable Instant instant(Matcher at, ZonedDateTime localNow) {
    String zone = at.group("zone");
    ZonedDateTime now = zone == null ? localNow : localNow.withZoneSameInstant(ZoneId.of(zone));
    LocalDate date = date(at, now.toLocalDate());
    if (at.group("hour") == null) {
      return date == null ? null : date.atStartOfDay(now.getZone()).toInstant();
    }
    ZonedDateTime time =
        ZonedDateTime.of(date == null ? now.toLocalDate() : date, timeOfDay(at), now.getZone());
    return (date == null && time.isBefore(now.minus(JUST_PASSED)) ? time.plusDays(1) : time)
        .toInstant();
  }

  private static @Nullable LocalDate date(Matcher at, LocalDate today) {
    if (at.group("iso") != null) {
      return LocalDate.parse(at.group("iso"));
    }
    if (at.group("us") != null) {
      String[] parts = at.group("us").split("/", -1);
      return LocalDate.of(
          Integer.parseInt(parts[2]), Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
    }
    if (at.group("monthName") == null) {
      return null;
    }
    int month = MONTHS.indexOf(at.group("monthName").toLowerCase(Locale.ROOT)) + 1;
    int day = Integer.parseInt(at.group("day"));
    if (at.group("year") != null) {
      return LocalDate.of(Integer.parseInt(at.group("year")), month, day);
    }
    boolean isNextYear = month < today.getMonthValue() - 1;
    return LocalDate.of(today.getYear() + (isNextYear ? 1 : 0), month, day);
  }

  private static LocalTime timeOfDay(Matcher at) {
    int hour = Integer.parseInt(at.group("hour"));
    String half = at.group("half");
    return LocalTime.of(
        half == null ? hour : hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0),
        at.group("minute") == null ? 0 : Integer.parseInt(at.group("minute")));
  }
}
