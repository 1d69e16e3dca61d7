package dev.lok.backend;

import dev.lok.backend.acp.AcpTransport;
import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.CallListener;
import dev.lok.backend.call.Credentials;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Request;
import dev.lok.backend.call.Transport;
import dev.lok.backend.cli.CliTransport;
import dev.lok.backend.http.HttpTransport;
import dev.lok.backend.http.OllamaQueue;
import dev.lok.config.BackendKind;
import dev.lok.config.BackendSettings;
import dev.lok.config.Config;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.http.Http;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.secret.Secrets;
import dev.lok.toml.Node;
import dev.lok.worktree.SandboxPolicy;
import java.net.URI;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Knows which backends exist, which of them this machine has, and which are asked by default.
public final class BackendRegistry {
  private final Config config;
  private final Environment environment;
  private final ProcessRunner processes;
  private final Http http;
  private final Map<String, Backend> opened = new ConcurrentHashMap<>();
  private final Map<String, Optional<Diagnostic>> lacks = new ConcurrentHashMap<>();
  private final Map<String, OllamaQueue> queues = new ConcurrentHashMap<>();
  private @Nullable Secrets secrets;

  public BackendRegistry(Config config, Environment environment, ProcessRunner processes) {
    this.config = config;
    this.environment = environment;
    this.processes = processes;
    this.http = new Http(environment);
  }

  public Collection<BackendSettings> all() {
    return config.backends().values();
  }

  public Optional<BackendSettings> settings(String name) {
    return Optional.ofNullable(config.backends().get(name));
  }

  /// The names of the default backends. They are `defaults.backends` if that is set. Otherwise they
  /// are the enabled backends that the config declares, or else the presets found on this machine.
  public List<String> defaults() {
    if (!config.defaults().backends().isEmpty()) {
      return config.defaults().backends().stream()
          .map(Node.Text::text)
          .distinct()
          .filter(name -> settings(name).orElseThrow().enabled())
          .toList();
    }
    boolean declares = areDefaultsChosen();
    return all().stream()
        .filter(backend -> backend.enabled() && (declares ? backend.declared() : isFound(backend)))
        .map(BackendSettings::name)
        .toList();
  }

  /// Whether a config names or declares the default backends, so that lok need not look for any.
  public boolean areDefaultsChosen() {
    return !config.defaults().backends().isEmpty()
        || all().stream().anyMatch(backend -> backend.declared() && backend.enabled());
  }

  /// What a user can choose as defaults: the usable ones, then other declared or installed ones.
  public List<String> candidates() {
    Stream<String> installed =
        all().stream()
            .filter(
                backend ->
                    backend.enabled() && (backend.declared() || backend.preset().isAgentCli()))
            .map(BackendSettings::name)
            .filter(name -> lack(name).isEmpty());
    return Stream.concat(usable().stream(), installed).distinct().toList();
  }

  /// The default backends that this machine has.
  public List<String> usable() {
    return defaults().stream().filter(name -> lack(name).isEmpty()).toList();
  }

  /// The kind of each usable backend, by name. Throws a usage error if there is none.
  public SequencedMap<String, String> kinds() {
    var kinds = new LinkedHashMap<String, String>();
    usable().forEach(name -> kinds.put(name, settings(name).orElseThrow().kind()));
    if (kinds.isEmpty()) {
      throw none().usageError();
    }
    return kinds;
  }

  /// Returns a problem if the backend is unknown or disabled, or its program is not installed.
  public Optional<Diagnostic> lack(String name) {
    return lacks.computeIfAbsent(name, this::findLack);
  }

  /// Like [#lack], but also reports an unreadable address and a missing API key.
  public Optional<Diagnostic> obstacle(String name) {
    return lack(name)
        .or(() -> settings(name).flatMap(BackendSettings::addressProblem))
        .or(
            () ->
                Credentials.fault(settings(name).orElseThrow(), environment)
                    .map(
                        fault ->
                            Diagnostic.error(
                                    "backend `" + name + "` has no usable key: " + fault.cause())
                                .help(fault.help())));
  }

  /// Whether a preset counts as found on this machine. An API key alone does not count, since using
  /// it costs money. An untried CLI does not count either, since lok cannot keep it from changing
  /// files.
  boolean isFound(BackendSettings backend) {
    if (backend.protocol() == BackendKind.OLLAMA) {
      return environment.variable(backend.preset().urlVariable()).isPresent()
          || environment.findProgram("ollama").isPresent();
    }
    return backend.preset().isReadOnlyCli() && lack(backend.name()).isEmpty();
  }

  /// Asks a backend. If this machine lacks it, the result is an ordinary failed reply.
  public Reply ask(String name, Request request, CallListener listener)
      throws InterruptedException {
    Optional<Diagnostic> lack =
        lack(name).or(() -> settings(name).flatMap(BackendSettings::addressProblem));
    if (lack.isPresent()) {
      return Reply.failed(CallFailure.fatal(lack.get()));
    }
    BackendSettings backend = settings(name).orElseThrow();
    Optional<CallFailure> fault = Credentials.fault(backend, environment);
    return fault.isPresent()
        ? Reply.failed(fault.get())
        : open(name).ask(request.timedFor(backend), listener);
  }

  /// Returns a vector for each text, all of one length. Throws a `DiagnosticException` if the
  /// backend has no embeddings endpoint, or fails.
  public List<double[]> embed(String name, List<String> texts) throws InterruptedException {
    Optional<Diagnostic> obstacle = obstacle(name);
    if (obstacle.isPresent()) {
      throw obstacle.get().failure();
    }
    BackendSettings backend = settings(name).orElseThrow();
    if (backend.protocol() == BackendKind.ANTHROPIC
        || !(backend.target() instanceof BackendSettings.Server(URI url))) {
      throw Diagnostic.error("it has no embeddings endpoint")
          .help("name a backend that has Ollama's or OpenAI's API")
          .failure();
    }
    return new HttpTransport(backend, url, environment, http, new OllamaQueue())
        .embed(texts, secrets());
  }

  /// Whether the backend is an agent CLI that runs without an API key. The cost that it reports is
  /// then not billed.
  public boolean isSubscription(String name) {
    return settings(name)
        .filter(
            backend ->
                backend.target() instanceof BackendSettings.Program program
                    && !backend.preset().meteredVariables().isEmpty()
                    && backend.apiKey() == null
                    && backend.preset().meteredVariables().stream()
                        .allMatch(
                            key ->
                                program
                                    .env()
                                    .getOrDefault(key, environment.variable(key).orElse(""))
                                    .isEmpty()))
        .isPresent();
  }

  public synchronized Secrets secrets() {
    if (secrets == null) {
      secrets = Credentials.secrets(all(), environment);
    }
    return secrets;
  }

  /// The error for a user who has no backend at all.
  public static Diagnostic none() {
    return Diagnostic.error("there is no backend to ask")
        .help(
            "install an agent CLI such as claude, codex or gemini, or Ollama; `lok doctor` shows how");
  }

  Backend open(String name) {
    return opened.computeIfAbsent(
        name,
        _ -> {
          BackendSettings settings = settings(name).orElseThrow();
          Transport transport =
              switch (settings.target()) {
                case BackendSettings.Server(URI url) ->
                    new HttpTransport(
                        settings,
                        url,
                        environment,
                        http,
                        queues.computeIfAbsent(Http.origin(url), _ -> new OllamaQueue()));
                case BackendSettings.UnreadableAddress(Diagnostic problem) ->
                    throw problem.usageError();
                case BackendSettings.Program program when settings.protocol() == BackendKind.ACP ->
                    new AcpTransport(
                        settings,
                        program,
                        environment,
                        processes,
                        new SandboxPolicy(config, environment));
                case BackendSettings.Program program ->
                    new CliTransport(settings, program, environment, processes);
              };
          return new Backend(settings, transport, secrets(), environment.directory());
        });
  }

  private Optional<Diagnostic> findLack(String name) {
    BackendSettings backend = config.backends().get(name);
    if (backend == null) {
      return Optional.of(
          Diagnostic.error("there is no backend `" + name + "`")
              .help(
                  TypoSuggester.suggestion(name, config.backends().keySet())
                      .orElse(
                          "declare it under [backends."
                              + name
                              + "]; `lok backends` lists the others")));
    }
    if (!backend.enabled()) {
      return Optional.of(
          Diagnostic.error("backend `" + name + "` is disabled")
              .help("remove `enabled = false` under [backends." + name + "]"));
    }
    if (backend.target() instanceof BackendSettings.Program program
        && environment.findProgram(program.command()).isEmpty()) {
      String install =
          program.command().matches("[\\w.-]+:\\d+(/.*)?")
              ? "an address starts with http:// or https://"
              : backend.preset().install();
      return Optional.of(
          Diagnostic.error(
                  "backend `"
                      + name
                      + "` needs the program `"
                      + program.command()
                      + "`, which was not found")
              .help(
                  install.isEmpty()
                      ? "install it, or correct `command` under [backends." + name + "]"
                      : install));
    }
    return Optional.empty();
  }
}
