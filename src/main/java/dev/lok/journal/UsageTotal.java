package dev.lok.journal;

import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The summed usage of one backend, workflow, day, wave or step.
///
/// @param notionalUsd the part of the cost that subscriptions covered
/// @param unpriced the calls whose cost is unknown, and therefore not in the sum
public record UsageTotal(
    String name,
    Usage usage,
    @Nullable BigDecimal notionalUsd,
    long unpriced,
    long cached,
    Duration time) {
  public enum Grouping {
    BACKEND,
    WORKFLOW,
    DAY,
    WAVE,
    STEP
  }

  public static UsageTotal sum(List<UsageTotal> parts) {
    return parts.stream()
        .reduce(new UsageTotal("total", Usage.NONE, null, 0, 0, Duration.ZERO), UsageTotal::plus);
  }

  /// Returns the cost as text, or null if it is unknown. A `~` marks one that is partly notional.
  public @Nullable String costLabel() {
    return usage.costUsd() == null
        ? null
        : (notionalUsd == null ? "" : "~") + MessageText.dollars(usage.costUsd());
  }

  /// Explains the `~` of [#costLabel], if it has one.
  public Optional<String> notionalNote() {
    return Optional.ofNullable(notionalUsd)
        .map(
            amount ->
                "~ "
                    + MessageText.dollars(amount)
                    + " is notional: what a subscription's calls would have cost by the token.");
  }

  public Json toJson() {
    return Json.object()
        .with("name", name)
        .withAll(usage.toJson())
        .with("notional_cost_usd", notionalUsd)
        .with("cached", cached)
        .with("duration_ms", time.toMillis());
  }

  public UsageTotal plus(UsageTotal other) {
    BigDecimal notional =
        notionalUsd == null
            ? other.notionalUsd
            : notionalUsd.add(requireNonNullElse(other.notionalUsd, BigDecimal.ZERO));
    return new UsageTotal(
        name,
        usage.plus(other.usage),
        notional,
        unpriced + other.unpriced,
        cached + other.cached,
        time.plus(other.time));
  }
}
