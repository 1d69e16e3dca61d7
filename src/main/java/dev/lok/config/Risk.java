package dev.lok.config;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.files.Sha256;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Something in a project that lok follows only with the user's consent.
///
/// @param fingerprint what the consent is remembered by; it changes when the thing does
public record Risk(String subject, String reason, Span span, String fingerprint) {

  public static Risk ofWorkflow(String name, SourceFile file) {
    return new Risk(
        "workflow `" + name + "`",
        "replaces one of the same name",
        new Span(file, 0, 1),
        Sha256.hex("workflow " + name + "\n" + file.text()));
  }

  /// The project's settings that could run its code, read a secret, or send a prompt elsewhere.
  public static List<Risk> inSettings(ConfigFiles files, Config config, Environment environment) {
    if (files.project().isEmpty()) {
      return List.of();
    }
    Config own = ConfigReader.read(files.withoutProject().merged(), environment, new Diagnostics());
    var risks = new ArrayList<Risk>();
    files
        .projectLeaves()
        .forEach(
            (path, entry) -> {
              Json value = entry.value().toJson();
              String reason =
                  reason(path, value, config)
                      .or(() -> leavesMachine(path, value, own, config))
                      .orElse(null);
              if (reason != null) {
                risks.add(ofSetting(path, value, entry.keySpan(), reason));
              }
            });
    return risks;
  }

  /// The project's settings for these hubs, but not those of a new, local hub that is only read.
  public static List<Risk> inHubs(ConfigFiles files, Collection<Hub> hubs, boolean writes) {
    Json own = files.withoutProject().merged().toJson().get("hubs");
    Set<String> risky =
        hubs.stream()
            .filter(hub -> writes || !hub.isLocal() || !own.get(hub.name()).isNull())
            .map(Hub::name)
            .collect(toSet());
    var risks = new ArrayList<Risk>();
    files
        .projectLeaves()
        .forEach(
            (path, entry) -> {
              if (path.size() == 3
                  && path.getFirst().equals("hubs")
                  && risky.contains(path.get(1))) {
                String reason =
                    path.getLast().equals("token_env")
                        ? "reads a secret"
                        : "chooses where skills come from and go";
                risks.add(ofSetting(path, entry.value().toJson(), entry.keySpan(), reason));
              }
            });
    return risks;
  }

  private static Risk ofSetting(List<String> path, Json value, Span span, String reason) {
    String setting = TomlText.key(path);
    return new Risk(
        "`" + setting + "`", reason, span, Sha256.hex(setting + " = " + JsonText.compact(value)));
  }

  private static Optional<String> reason(List<String> path, Json value, Config config) {
    if (path.equals(List.of("defaults", "command_wrapper"))) {
      return Optional.of("wraps every shell step");
    }
    if (path.size() == 3 && path.getFirst().equals("teams") && path.getLast().equals("verify")) {
      return Optional.of("names a command");
    }
    BackendSettings backend =
        path.size() >= 3 && path.getFirst().equals("backends")
            ? config.backends().get(path.get(1))
            : null;
    if (backend == null) {
      return Optional.empty();
    }
    boolean stock =
        backend.target() instanceof BackendSettings.Program program
            && program.command().equals(backend.preset().command());
    boolean stockArguments =
        backend.target() instanceof BackendSettings.Program program
            && program.arguments().launcher().isEmpty()
            && program.arguments().extra().isEmpty();
    boolean keylessAndLocal =
        backend.isLoopback() && !requireNonNullElse(backend.apiKey(), "").contains("${");
    boolean http = backend.kind().isHttp();
    return Optional.ofNullable(
        switch (path.get(2)) {
          case "command", "kind", "backend_type" -> {
            if (http) {
              yield keylessAndLocal ? null : "chooses where prompts and keys are sent";
            }
            yield stock && !value.string().matches("(?s).*\\s.*") ? null : "names a program";
          }
          case "args" -> http || (stock && stockArguments) ? null : "passes arguments to a program";
          case "prompt_flag" -> "passes arguments to a program";
          case "env" -> "changes a program's environment";
          case "api_key", "api_key_env" -> keylessAndLocal ? null : "reads or sets a secret";
          default -> null;
        });
  }

  /// A user who lists only local models has not agreed to any other, a preset included.
  private static Optional<String> leavesMachine(
      List<String> path, Json value, Config own, Config merged) {
    List<BackendSettings> listed =
        own.defaults().backends().isEmpty()
            ? own.backends().values().stream()
                .filter(backend -> backend.declared() && backend.enabled())
                .toList()
            : own.defaults().backends().stream()
                .map(name -> own.backends().get(name.text()))
                .filter(Objects::nonNull)
                .toList();
    if (listed.isEmpty() || !listed.stream().allMatch(BackendSettings::isLoopback)) {
      return Optional.empty();
    }
    Stream<String> named =
        path.getFirst().equals("backends")
            ? path.stream().skip(1).limit(1)
            : path.getLast().equals("backends")
                ? Stream.concat(Stream.of(value), value.items().stream()).map(Json::string)
                : Stream.empty();
    return named
        .map(merged.backends()::get)
        .filter(backend -> backend != null && backend.enabled() && !backend.isLoopback())
        .findFirst()
        .map(_ -> "adds a backend to the local ones that you list");
  }
}
