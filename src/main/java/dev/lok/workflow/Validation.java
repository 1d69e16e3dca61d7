package dev.lok.workflow;

import dev.lok.diagnostic.Located;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/// A step's `validate` table: what its output must pass before the step has succeeded.
public record Validation(@Nullable OutputCheck check, @Nullable Validator validator) {
  /// The model that judges the output once `check` has passed.
  ///
  /// @param timeout null for the backend's own
  /// @param onError what happens when the call fails
  /// @param onParseError what happens when a strict answer is no verdict
  public record Validator(
      Located<String> backend,
      @Nullable String model,
      @Nullable Duration timeout,
      ValidatorPrompt prompt,
      Mode mode,
      boolean replacesOutput,
      ErrorPolicy onError,
      ErrorPolicy onParseError) {}

  /// How the validator's answer is read.
  public enum Mode {
    /// The answer must be a verdict.
    STRICT,
    /// Any answer that is not blank is a pass, and is the cleaned output.
    LENIENT
  }

  /// What becomes of a step whose validator gave no verdict. `pass` and `skip` mean the same.
  public enum ErrorPolicy {
    FAIL,
    PASS,
    SKIP;

    public boolean failsStep() {
      return this == FAIL;
    }
  }
}
