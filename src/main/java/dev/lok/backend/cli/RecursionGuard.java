package dev.lok.backend.cli;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.process.Environment;
import java.util.Optional;

/// Stops an agent that lok started, and that calls lok in turn, from going on without end.
public final class RecursionGuard {
  static final String VARIABLE = "LOK_DEPTH";

  private static final int MOST = 3;

  private RecursionGuard() {}

  /// How many agents stand between this lok and the user.
  static int depth(Environment environment) {
    return environment
        .variable(VARIABLE)
        .filter(depth -> depth.matches("\\d{1,9}"))
        .map(Integer::parseInt)
        .orElse(0);
  }

  /// Returns an error if lok is nested too deeply to ask another model.
  public static Optional<Diagnostic> tooDeep(Environment environment) {
    return depth(environment) < MOST
        ? Optional.empty()
        : Optional.of(
            Diagnostic.error(
                    "lok is nested "
                        + depth(environment)
                        + " agents deep, which is the depth limit")
                .help("an agent that lok started keeps calling lok; answer this without lok"));
  }
}
