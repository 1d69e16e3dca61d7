package dev.lok.journal;

import dev.lok.backend.call.Usage;
import dev.lok.db.Row;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// Maps the journal's rows to records. Costs are stored in billionths of a dollar, so sums are
/// exact.
final class RowMapper {
  static final String USAGE =
      "sum(calls) AS calls, sum(input_tokens) AS input_tokens, sum(output_tokens) AS output_tokens, sum(nanodollars) AS nanodollars";

  private RowMapper() {}

  static RunEntry run(Row row, String status) {
    return new RunEntry(
        row.text("id"),
        Path.of(row.text("project")),
        row.text("workflow"),
        row.json("recipe"),
        status,
        Instant.ofEpochMilli(row.number("started")),
        millis(row, "elapsed"),
        row.text("output"),
        row.text("error"),
        usage(row));
  }

  static StepEntry step(Row row, RunEntry run) {
    String status = row.text("status");
    return new StepEntry(
        row.text("address"),
        row.flag("nested"),
        row.text("needs").lines().toList(),
        status.equals(RunEntry.RUNNING) && !run.isRunning() ? RunEntry.INTERRUPTED : status,
        row.text("output"),
        row.text("error"),
        row.flag("reused"),
        row.flag("settled"),
        millis(row, "offset_ms"),
        millis(row, "duration_ms"));
  }

  static WorkRecord work(Row row) {
    return new WorkRecord(
        row.number("number"),
        row.text("address"),
        row.text("within").lines().toList(),
        row.text("key"),
        row.text("backend"),
        WorkRecord.State.valueOf(row.text("state").toUpperCase(Locale.ROOT)),
        row.text("input"),
        row.json("result"),
        new WorkRecord.Cost(
            millis(row, "offset_ms"),
            millis(row, "duration_ms"),
            usage(row),
            row.flag("cached"),
            row.flag("notional")));
  }

  static UsageTotal spending(Row row, String name) {
    return new UsageTotal(
        name,
        usage(row),
        dollars(row, "notional"),
        row.number("unpriced"),
        row.number("cached"),
        millis(row, "duration_ms"));
  }

  static @Nullable Long nanodollars(Usage usage) {
    return usage.costUsd() == null
        ? null
        : usage.costUsd().movePointRight(9).setScale(0, RoundingMode.HALF_UP).longValue();
  }

  static Usage usage(Row row) {
    return new Usage(
        (int) row.number("calls"),
        row.numberOrNull("input_tokens"),
        row.numberOrNull("output_tokens"),
        dollars(row, "nanodollars"));
  }

  private static @Nullable BigDecimal dollars(Row row, String column) {
    Long billionths = row.numberOrNull(column);
    return billionths == null ? null : BigDecimal.valueOf(billionths, 9).stripTrailingZeros();
  }

  private static Duration millis(Row row, String column) {
    return Duration.ofMillis(row.number(column));
  }
}
