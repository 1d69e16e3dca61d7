package dev.lok.backend;

import dev.lok.backend.call.Access;
import dev.lok.backend.call.Readiness;
import dev.lok.config.BackendKind;
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.process.Environment;
import dev.lok.process.TaskScope;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// One backend's health, found without a model call.
public record HealthCheck(
    BackendSettings backend, boolean isDefault, Readiness readiness, List<Diagnostic> warnings) {

  /// Checks all enabled backends at the same time. Hosted APIs and missing untried CLIs are skipped
  /// unless the config refers to them.
  public static List<HealthCheck> ofAll(BackendRegistry backends, Environment environment)
      throws InterruptedException {
    List<String> defaults = backends.defaults();
    var checks = new ArrayList<TaskScope.Task<HealthCheck>>();
    for (BackendSettings backend : backends.all()) {
      boolean isDefault = defaults.contains(backend.name());
      boolean wanted = backend.declared() || isDefault;
      boolean optional =
          backend.protocol().isHosted()
              || (backend.preset().isUntried() && backends.lack(backend.name()).isPresent());
      if (backend.enabled() && (wanted || !optional)) {
        checks.add(
            () -> {
              Readiness readiness = readiness(backend, wanted, backends);
              return new HealthCheck(
                  backend,
                  isDefault,
                  readiness,
                  readiness.state() == Readiness.State.MISSING
                      ? List.of()
                      : billing(backend, environment));
            });
      }
    }
    return TaskScope.all(checks, checks.size());
  }

  /// The values of `access` at which the backend can work. It is empty for a program that lok has
  /// no flags for, since that program alone decides what it does.
  public Optional<List<Access>> access() {
    if (backend.protocol().isHttp()) {
      return Optional.of(List.of(Access.READ));
    }
    return backend.protocol() == BackendKind.CLI
            && backend.preset().when("edit").get("flags").isNull()
        ? Optional.empty()
        : Optional.of(List.of(Access.values()));
  }

  private static Readiness readiness(
      BackendSettings backend, boolean wanted, BackendRegistry backends)
      throws InterruptedException {
    Optional<Diagnostic> lack = backends.lack(backend.name());
    if (lack.isPresent()
        || (backend.protocol() == BackendKind.OLLAMA && !wanted && !backends.isFound(backend))) {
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
