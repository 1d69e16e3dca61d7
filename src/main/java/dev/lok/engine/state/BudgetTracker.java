package dev.lok.engine.state;

import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.call.Usage;
import dev.lok.config.Budget;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.StepError;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/// Counts a run's usage, and refuses new calls once a limit is reached.
public final class BudgetTracker {
  private final Budget budget;
  private final Set<String> doubted = new HashSet<>();
  private Usage usage;

  /// `earlier` is the usage of the run's earlier attempts.
  public BudgetTracker(Budget budget, Usage earlier) {
    this.budget = budget;
    this.usage = earlier;
  }

  /// Admits a call, or returns the reason why the budget forbids it. The call is counted now, so
  /// the call limit is exact even with parallel calls.
  public synchronized Optional<StepError> admit() {
    BigDecimal cost = requireNonNullElse(usage.costUsd(), BigDecimal.ZERO);
    if (budget.maxCalls() != null && usage.calls() >= budget.maxCalls()) {
      return reached(MessageText.count(budget.maxCalls(), "call"), "--max-calls N");
    }
    if (budget.maxTokens() != null && usage.tokens() >= budget.maxTokens()) {
      return reached(MessageText.count(budget.maxTokens(), "token"), "--max-tokens N");
    }
    if (budget.maxCost() != null && cost.compareTo(budget.maxCost()) >= 0) {
      return reached("$" + budget.maxCost().toPlainString(), "--max-cost DOLLARS");
    }
    usage = usage.plus(Usage.ONE_CALL);
    return Optional.empty();
  }

  public synchronized void charge(Usage call) {
    usage = usage.plus(new Usage(0, call.inputTokens(), call.outputTokens(), call.costUsd()));
  }

  public synchronized Usage usage() {
    return usage;
  }

  /// Returns a warning if a limit cannot be enforced because the backend reports no cost or tokens.
  /// Each warning is returned once per backend.
  public synchronized Optional<String> doubt(
      String backend, boolean givesCost, boolean givesTokens) {
    if (budget.maxCost() != null && !givesCost && doubted.add("cost " + backend)) {
      return Optional.of(
          backend
              + " reports no cost, so the cost limit cannot be enforced for it; use --max-calls"
              + (givesTokens
                  ? ", or set `input_cost_per_million` and `output_cost_per_million` under [backends."
                      + backend
                      + "]"
                  : ""));
    }
    return budget.maxTokens() != null && !givesTokens && doubted.add("tokens " + backend)
        ? Optional.of(
            backend
                + " reports no tokens, so the token limit cannot be enforced for it; use --max-calls")
        : Optional.empty();
  }

  private static Optional<StepError> reached(String limit, String flag) {
    return Optional.of(StepError.pause("the run has reached its budget of " + limit, flag));
  }
}
