package dev.lok.config.trust;

import static java.util.Objects.requireNonNullElse;

import dev.lok.config.BackendKind;
import dev.lok.config.BackendSettings;
import dev.lok.config.Config;
import dev.lok.toml.Node;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/// Decides which backends the user's own config allows prompts to go to.
///
/// @param own the user's settings, without those of the project
/// @param hasConfig false if the user has made no setting, and so has ruled nothing out
record AllowedBackends(Config own, boolean hasConfig) {

  /// Whether a project may make lok ask this backend without consent.
  boolean includes(BackendSettings backend) {
    if (!hasConfig
        || !backend.enabled()
        || defaultsOf(own).anyMatch(allowed -> hasSameTarget(allowed, backend))) {
      return true;
    }
    return isLocalWithoutKey(backend)
        && own.backends().values().stream()
            .noneMatch(other -> !other.enabled() && hasSameTarget(other, backend));
  }

  /// Whether the user's config chooses the default backends. Otherwise lok asks the presets that it
  /// finds.
  boolean areListed() {
    return listsDefaults(own);
  }

  /// Whether the backend is on this machine, and gets neither an environment variable nor one of
  /// the user's API keys.
  boolean isLocalWithoutKey(BackendSettings backend) {
    String key = requireNonNullElse(backend.apiKey(), "");
    BackendSettings users = own.backends().get(backend.name());
    boolean movesKey =
        users != null
            && !key.isEmpty()
            && key.equals(users.apiKey())
            && !hasSameTarget(users, backend);
    return backend.isLoopback() && !key.contains("${") && !movesKey;
  }

  /// Whether the backend is the same program or address without the project's settings.
  boolean isUnchanged(BackendSettings backend) {
    BackendSettings users = own.backends().get(backend.name());
    return users != null && hasSameTarget(users, backend);
  }

  /// Whether the project points one of the user's backends at another program or address.
  boolean isRedirected(BackendSettings backend) {
    BackendSettings users = own.backends().get(backend.name());
    return users != null && users.declared() && !hasSameTarget(users, backend);
  }

  static boolean listsDefaults(Config config) {
    return !config.defaults().backends().isEmpty()
        || config.backends().values().stream()
            .anyMatch(backend -> backend.declared() && backend.enabled());
  }

  /// The backends that a config would ask when none is named, if all were installed.
  static Stream<BackendSettings> defaultsOf(Config config) {
    List<Node.Text> named = config.defaults().backends();
    boolean declares = listsDefaults(config);
    Stream<BackendSettings> chosen =
        named.isEmpty()
            ? config.backends().values().stream()
                .filter(backend -> declares ? backend.declared() : isAskedIfFound(backend))
            : named.stream()
                .map(name -> config.backends().get(name.text()))
                .filter(Objects::nonNull);
    return chosen.filter(BackendSettings::enabled);
  }

  private static boolean isAskedIfFound(BackendSettings backend) {
    return backend.protocol() == BackendKind.OLLAMA || backend.preset().isReadOnlyCli();
  }

  /// Whether two backends send a prompt to the same place. A program's arguments and variables are
  /// compared too, since they can point it at a local model.
  private static boolean hasSameTarget(BackendSettings one, BackendSettings other) {
    if (one.target() instanceof BackendSettings.Program first
        && other.target() instanceof BackendSettings.Program second) {
      return one.kind().equals(other.kind())
          && first.command().equals(second.command())
          && first.env().equals(second.env())
          && first.arguments().launcher().equals(second.arguments().launcher())
          && first.arguments().extra().equals(second.arguments().extra());
    }
    return one.target().equals(other.target());
  }
}
