package dev.lok.hub.result;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/// Writes a search result's figures in a few characters.
public final class FigureLabels {
  private FigureLabels() {}

  public static String count(long number) {
    if (number < 10_000) {
      return String.valueOf(number);
    }
    return number < 10_000_000 ? number / 1000 + "k" : Math.min(number / 1_000_000, 9999) + "M";
  }

  public static String age(LocalDate day, LocalDate today) {
    long days = ChronoUnit.DAYS.between(day, today);
    if (days < 60) {
      return days <= 0 ? "today" : days + "d ago";
    }
    return days < 730 ? days / 30 + "mo ago" : days / 365 + "y ago";
  }
}
