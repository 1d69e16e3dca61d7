package dev.lok.web.charts;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.journal.Journal;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.UsageTotal;
import dev.lok.journal.UsageTotal.Grouping;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.toml.Durations;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Shows the figures of `lok usage`, with charts by day.
final class UsageView {
  private static final String ALL_TIME = "all";
  private static final int PAGE_SIZE = 100;
  private static final List<Map.Entry<String, String>> PERIODS =
      List.of(
          Map.entry("24h", "24 hours"),
          Map.entry("7d", "7 days"),
          Map.entry("30d", "30 days"),
          Map.entry(ALL_TIME, "All time"));

  private UsageView() {}

  static Page page(Request request) {
    Environment environment = request.context().environment();
    String since = request.find("since").orElse("30d");
    String by = request.find("by").orElse("backend");
    Grouping grouping = TypoSuggester.choice("`by`", by, Grouping.class);
    Instant start = start(since, environment);
    List<UsageTotal> days;
    List<UsageTotal> rows;
    try (Journal journal = request.journal()) {
      days = journal.spending(Grouping.DAY, start, environment.zone());
      rows =
          grouping == Grouping.DAY
              ? days.reversed()
              : journal.spending(grouping, start, environment.zone());
    }
    UsageTotal total = UsageTotal.sum(days);
    LocalDate first =
        since.equals(ALL_TIME) && !days.isEmpty()
            ? LocalDate.parse(days.getFirst().name())
            : LocalDate.ofInstant(start, environment.zone());
    var chart = new DayChart(days, first, today(environment));
    Paging paging = Paging.of(request, PAGE_SIZE, rows.size());
    int most = rows.stream().mapToInt(row -> row.usage().calls()).max().orElse(0);
    return new Page(
        "charts/usage.html",
        "Usage",
        choices(since, by)
            .with("used", !days.isEmpty())
            .with("total", figures(total, 0))
            .with("notes", Json.strings(total.notionalNote().stream().toList()))
            .with(
                "unpriced",
                total.unpriced() == 0 ? null : MessageText.count(total.unpriced(), "call"))
            .with("charts", chart.toJson())
            .with("rows", Json.array(paging.slice(rows), row -> figures(row, most)))
            .with("paging", paging.toJson(address(since, by)))
            .with(
                "line",
                since.equals(ALL_TIME)
                    ? request.command("usage", "--by", by)
                    : request.command("usage", "--by", by, "--since", since)));
  }

  private static Json.Obj choices(String since, String by) {
    List<String> groupings = Stream.of(Grouping.values()).map(MessageText::keyword).toList();
    return Json.object()
        .with("by", by)
        .with("since", since)
        .with("daysAddress", address(since, "day").text())
        .with(
            "periods",
            Json.array(
                PERIODS,
                each ->
                    link(each.getValue(), address(each.getKey(), by), each.getKey().equals(since))))
        .with(
            "tabs",
            Json.array(groupings, each -> link(each, address(since, each), each.equals(by))));
  }

  private static Json link(String label, Address address, boolean isCurrent) {
    return Json.object()
        .with("label", label)
        .with("address", address.text())
        .with("current", isCurrent);
  }

  private static Address address(String since, String by) {
    return Address.of("usage").with("since", since).with("by", by);
  }

  static LocalDate today(Environment environment) {
    return LocalDate.ofInstant(environment.clock().instant(), environment.zone());
  }

  private static Instant start(String since, Environment environment) {
    if (since.equals(ALL_TIME)) {
      return Instant.EPOCH;
    }
    return Durations.parse(since)
        .map(environment.clock().instant()::minus)
        .orElseThrow(
            () ->
                Diagnostic.error("`since` cannot be `" + since + "`")
                    .help("write it like 12h or 7d, or write `all`")
                    .usageError());
  }

  private static Json figures(UsageTotal row, int mostCalls) {
    return Json.object()
        .with("name", row.name())
        .with("calls", grouped((long) row.usage().calls()))
        .with("share", mostCalls == 0 ? 0 : Math.ceilDiv(100L * row.usage().calls(), mostCalls))
        .with("cached", grouped(row.cached()))
        .with("input", grouped(row.usage().inputTokens()))
        .with("output", grouped(row.usage().outputTokens()))
        .with("cost", DayChart.costOf(row))
        .with("time", MessageText.duration(row.time()));
  }

  private static String grouped(@Nullable Long number) {
    return number == null ? DayChart.UNKNOWN : ReportLabels.grouped(number);
  }
}
