package dev.lok.backend.call;

import static java.util.Objects.requireNonNullElse;

import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/// The tokens and cost of some calls. A figure that no backend reported is null, and a sum adds the
/// known ones.
public record Usage(
    int calls,
    @Nullable Long inputTokens,
    @Nullable Long outputTokens,
    @Nullable BigDecimal costUsd) {
  public static final Usage NONE = new Usage(0, null, null, null);

  /// A call that has started, of which no figure is known yet.
  public static final Usage ONE_CALL = new Usage(1, null, null, null);

  public static Usage of(Json input, Json output, Json cost) {
    return new Usage(0, input.integer(), output.integer(), cost.decimal());
  }

  /// Reads the usage of Anthropic's API and of claude, which count cached input separately.
  public static Usage ofAnthropic(Json usage, Json cost) {
    return of(usage.get("input_tokens"), usage.get("output_tokens"), cost)
        .plus(of(usage.get("cache_creation_input_tokens"), Json.NULL, Json.NULL))
        .plus(of(usage.get("cache_read_input_tokens"), Json.NULL, Json.NULL));
  }

  /// OpenAI counts reasoning within `completion_tokens`. xAI and Gemini bill it as output too, but
  /// count it only in the total.
  public static Usage ofOpenAi(Json usage) {
    Long input = usage.get("prompt_tokens").integer();
    Long output = usage.get("completion_tokens").integer();
    Long total = usage.get("total_tokens").integer();
    Long reasoning = usage.get("completion_tokens_details").get("reasoning_tokens").integer();
    if (output != null && reasoning != null && reasoning > output) {
      output += reasoning;
    }
    if (input != null && total != null && total > input) {
      output = sum(output, total - input, Math::max);
    }
    return new Usage(0, input, output, usage.get("cost").decimal());
  }

  public Usage plus(Usage other) {
    return new Usage(
        calls + other.calls,
        sum(inputTokens, other.inputTokens, Long::sum),
        sum(outputTokens, other.outputTokens, Long::sum),
        sum(costUsd, other.costUsd, BigDecimal::add));
  }

  /// Streams repeat their running totals, so a later figure replaces an earlier one.
  public Usage updatedBy(Usage later) {
    return new Usage(
        calls,
        sum(inputTokens, later.inputTokens, Math::max),
        sum(outputTokens, later.outputTokens, Math::max),
        sum(costUsd, later.costUsd, BigDecimal::max));
  }

  /// Returns this usage counted as one call. The user's prices apply if the backend reported no
  /// cost.
  public Usage asCall(BackendSettings.Prices prices) {
    BigDecimal priced =
        sum(
            price(inputTokens, prices.input()),
            price(outputTokens, prices.output()),
            BigDecimal::add);
    boolean named = costUsd != null && (costUsd.signum() > 0 || priced == null);
    return new Usage(1, inputTokens, outputTokens, named ? costUsd : priced);
  }

  /// The known figures as text, such as `2 calls`, `10 tokens in, 3 out` and `$0.0100`.
  public List<String> figures() {
    var figures = new ArrayList<String>();
    if (calls > 0) {
      figures.add(MessageText.count(calls, "call"));
    }
    if (inputTokens != null && outputTokens != null) {
      figures.add(inputTokens + " tokens in, " + outputTokens + " out");
    }
    if (costUsd != null && costUsd.signum() > 0) {
      figures.add(MessageText.dollars(costUsd));
    }
    return figures;
  }

  public long tokens() {
    return requireNonNullElse(inputTokens, 0L) + requireNonNullElse(outputTokens, 0L);
  }

  public Json toJson() {
    return Json.object()
        .with("calls", calls)
        .with("input_tokens", inputTokens)
        .with("output_tokens", outputTokens)
        .with(
            "cost_usd",
            costUsd == null
                ? null
                : costUsd.setScale(9, RoundingMode.HALF_UP).stripTrailingZeros());
  }

  private static @Nullable BigDecimal price(
      @Nullable Long tokens, @Nullable BigDecimal perMillion) {
    return tokens == null || perMillion == null
        ? null
        : perMillion.multiply(BigDecimal.valueOf(tokens)).movePointLeft(6);
  }

  private static <T> @Nullable T sum(@Nullable T a, @Nullable T b, BiFunction<T, T, T> add) {
    return a == null ? b : b == null ? a : add.apply(a, b);
  }
}
