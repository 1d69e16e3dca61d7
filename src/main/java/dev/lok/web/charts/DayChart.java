package dev.lok.web.charts;

import static java.util.stream.Collectors.toMap;

import dev.lok.diagnostic.MessageText;
import dev.lok.journal.UsageTotal;
import dev.lok.json.Json;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Lays out cost and calls as a bar for each day. Positions are percentages of the plot.
final class DayChart {
  static final String UNKNOWN = "unknown";

  private static final int MOST_DAYS = 90;
  private static final int MOST_DAY_LABELS = 5;
  private static final int STEPS = 4;
  private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("MMM d", Locale.ENGLISH);

  private final Map<LocalDate, UsageTotal> byDay;
  private final List<LocalDate> days;
  private final boolean isCut;

  /// Charts the days from `first` to `last`, or the latest of them if there are too many.
  DayChart(List<UsageTotal> totals, LocalDate first, LocalDate last) {
    byDay = totals.stream().collect(toMap(day -> LocalDate.parse(day.name()), day -> day));
    LocalDate start = Collections.max(List.of(first, last.minusDays(MOST_DAYS - 1)));
    days = Collections.min(List.of(start, last)).datesUntil(last.plusDays(1)).toList();
    isCut = byDay.keySet().stream().anyMatch(start::isAfter);
  }

  /// Returns the cost as text. A `+` marks a sum that leaves out calls of unknown cost.
  static String costOf(UsageTotal total) {
    String known = total.costLabel();
    return known == null ? UNKNOWN : known + (total.unpriced() > 0 ? "+" : "");
  }

  Json toJson() {
    return Json.object()
        .with("days", days.size())
        .with("cut", isCut)
        .with("cost", plot("$", day -> day.usage().costUsd(), DayChart::costOf))
        .with(
            "calls",
            plot(
                "",
                day -> BigDecimal.valueOf(day.usage().calls()),
                day -> MessageText.count(day.usage().calls(), "call")));
  }

  private Json plot(
      String currency,
      Function<UsageTotal, @Nullable BigDecimal> value,
      Function<UsageTotal, String> label) {
    List<UsageTotal> shown = days.stream().filter(byDay::containsKey).map(byDay::get).toList();
    List<BigDecimal> known =
        shown.stream().flatMap(day -> Stream.ofNullable(value.apply(day))).toList();
    BigDecimal step =
        roundStep(
            known.stream().reduce(BigDecimal.ZERO, BigDecimal::max),
            currency.isEmpty() ? BigDecimal.ONE : new BigDecimal("0.001"));
    double top = step.doubleValue() * STEPS;
    return Json.object()
        .with("known", !known.isEmpty() || shown.isEmpty())
        .with("width", percent(Math.min(0.7 / days.size(), 0.1)))
        .with("levels", levels(step, currency))
        .with("labels", labels())
        .with("bars", Json.array(shown, day -> bar(day, value.apply(day), top, label.apply(day))));
  }

  private Json bar(UsageTotal day, @Nullable BigDecimal value, double top, String label) {
    double height = Objects.requireNonNullElse(value, BigDecimal.ZERO).doubleValue() / top;
    double middle = middleOf(days.indexOf(LocalDate.parse(day.name())));
    return Json.object()
        .with("title", day.name() + ": " + label)
        .with("known", value != null)
        .with("unpriced", day.unpriced() > 0 || day.usage().costUsd() == null)
        .with("middle", percent(middle))
        .with("x", percent(middle - Math.min(0.35 / days.size(), 0.05)))
        .with("y", percent(1 - height))
        .with("height", percent(height));
  }

  /// Returns the least of 1, 2 or 5 times a power of ten with which the axis reaches `highest`.
  private static BigDecimal roundStep(BigDecimal highest, BigDecimal least) {
    return Stream.iterate(least, power -> power.movePointRight(1))
        .flatMap(power -> Stream.of(1, 2, 5).map(BigDecimal::valueOf).map(power::multiply))
        .filter(step -> step.multiply(BigDecimal.valueOf(STEPS)).compareTo(highest) >= 0)
        .findFirst()
        .orElseThrow();
  }

  private static Json levels(BigDecimal step, String currency) {
    BigDecimal shown = step.scale() == 1 ? step.setScale(2, RoundingMode.UNNECESSARY) : step;
    return Json.array(
        IntStream.rangeClosed(0, STEPS).boxed().toList(),
        level ->
            Json.object()
                .with("y", percent(1 - (double) level / STEPS))
                .with(
                    "text", currency + shown.multiply(BigDecimal.valueOf(level)).toPlainString()));
  }

  /// Labels the last day, and earlier ones at even distances.
  private Json labels() {
    int distance = Math.ceilDiv(days.size(), MOST_DAY_LABELS);
    return Json.array(
        Stream.iterate(days.size() - 1, index -> index >= 0, index -> index - distance).toList(),
        index ->
            Json.object()
                .with("x", percent(middleOf(index)))
                .with("text", DAY.format(days.get(index))));
  }

  private double middleOf(int index) {
    return (index + 0.5) / days.size();
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.2f%%", share * 100);
  }
}
