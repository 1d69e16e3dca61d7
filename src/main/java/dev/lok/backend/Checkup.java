package dev.lok.backend;

import dev.lok.config.BackendSettings;
import dev.lok.config.Kind;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.process.Environment;
import dev.lok.process.Tasks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// One backend's health, found without a model call.
public record Checkup(
    BackendSettings backend, boolean isDefault, Readiness readiness, List<Diagnostic> warnings) {

  /// Checks, side by side, every backend but the hosted presets that nothing refers to.
  public static List<Checkup> ofAll(Backends backends, Environment environment)
      throws InterruptedException {
    List<String> defaults = backends.defaults();
    var checks = new ArrayList<Tasks.Task<Checkup>>();
    for (BackendSettings backend : backends.all()) {
      boolean isDefault = defaults.contains(backend.name());
      boolean wanted = backend.declared() || isDefault;
      boolean optional =
          backend.kind() == Kind.OPENAI
              || backend.kind() == Kind.ANTHROPIC
              || (backend.preset().isUntried() && backends.lack(backend.name()).isPresent());
      if (backend.enabled() && (wanted || !optional)) {
        checks.add(
            () -> {
              Readiness readiness = readiness(backend, wanted, backends);
              return new Checkup(
                  backend,
                  isDefault,
                  readiness,
                  readiness.state() == Readiness.State.MISSING
                      ? List.of()
                      : billing(backend, environment));
            });
      }
    }
    return Tasks.all(checks, checks.size());
  }

  private static Readiness readiness(BackendSettings backend, boolean wanted, Backends backends)
      throws InterruptedException {
    Optional<Diagnostic> lack = backends.lack(backend.name());
    if (lack.isPresent()
        || (backend.kind() == Kind.OLLAMA && !wanted && !backends.isFound(backend))) {
      return new Readiness(
          Readiness.State.MISSING,
          "not installed",
          lack.map(Diagnostic::help).orElse(backend.preset().install()));
    }
    Diagnostic problem = backend.addressProblem().orElse(null);
    return problem != null
        ? new Readiness(Readiness.State.BROKEN, problem.message(), problem.help())
        : backends.open(backend.name()).check();
  }

  private static List<Diagnostic> billing(BackendSettings backend, Environment environment) {
    if (!(backend.target() instanceof BackendSettings.Program program)
        || backend.apiKey() != null) {
      return List.of();
    }
    return backend.preset().meteredVariables().stream()
        .filter(name -> environment.variable(name).isPresent() && !program.env().containsKey(name))
        .map(
            name ->
                Diagnostic.warning(
                        name
                            + " is set, so "
                            + backend.name()
                            + " may bill that key and not your subscription")
                    .help(
                        "to use the subscription, put `env = { "
                            + name
                            + " = false }` under [backends."
                            + backend.name()
                            + "]"))
        .toList();
  }
}
