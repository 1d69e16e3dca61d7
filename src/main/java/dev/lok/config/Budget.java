package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.toml.TableReader;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The most that one run may use, over all of its attempts. Null is no limit.
public record Budget(
    @Nullable BigDecimal maxCost, @Nullable Long maxTokens, @Nullable Long maxCalls) {
  static Budget read(TableReader fields) {
    fields.expect(List.of("max_cost", "max_tokens", "max_calls"), Diagnostic.Severity.WARNING);
    return new Budget(
        fields.amount("max_cost").orElse(null),
        fields.count("max_tokens", 0).map(Long::valueOf).orElse(null),
        fields.count("max_calls", 0).map(Long::valueOf).orElse(null));
  }

  public static Budget of(Json json) {
    return new Budget(
        json.get("max_cost").decimal(),
        json.get("max_tokens").integer(),
        json.get("max_calls").integer());
  }

  /// Returns these limits, with each missing one taken from `below`.
  public Budget over(Budget below) {
    return new Budget(
        maxCost != null ? maxCost : below.maxCost,
        maxTokens != null ? maxTokens : below.maxTokens,
        maxCalls != null ? maxCalls : below.maxCalls);
  }

  public Json toJson() {
    return Json.object()
        .with("max_cost", maxCost)
        .with("max_tokens", maxTokens)
        .with("max_calls", maxCalls);
  }
}
