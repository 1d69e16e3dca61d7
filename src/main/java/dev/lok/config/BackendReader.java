package dev.lok.config;

import dev.lok.config.acp.AcpAgents;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.json.Json;
import dev.lok.json.JsonPath;
import dev.lok.process.Environment;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads one `[backends.NAME]` table, and infers what it leaves out.
final class BackendReader {
  static final List<String> KEYS =
      List.of(
          "enabled",
          "kind",
          "command",
          "args",
          "model",
          "system",
          "env",
          "api_key",
          "api_key_env",
          "timeout",
          "max_retries",
          "retry_delay",
          "retry_delay_ms",
          "retry_rate_limit",
          "retry_timeout",
          "concurrency",
          "weight",
          "skip_lines",
          "max_tokens",
          "input_cost_per_million",
          "output_cost_per_million",
          "prompt_via",
          "prompt_flag",
          "output",
          "answer",
          "backend_type");

  private static final Set<String> PACKAGE_RUNNERS =
      Set.of("npx", "bunx", "pnpx", "pnpm", "yarn", "npm", "bun");

  private final String name;
  private final TableReader fields;
  private final Environment environment;
  private final Diagnostics problems;

  BackendReader(String name, TableReader fields, Environment environment, Diagnostics problems) {
    this.name = name;
    this.fields = fields.expect(KEYS, Diagnostic.Severity.WARNING);
    this.environment = environment;
    this.problems = problems;
  }

  BackendSettings read(boolean declared, Config.Defaults defaults) {
    List<String> words = commandLine();
    Preset named = declaredPreset().orElseGet(() -> inferPreset(words));
    Preset preset = named.protocol() == BackendKind.ACP ? forAgent(named, words) : named;
    BackendSettings.Target target =
        preset.protocol().isHttp()
            ? new AddressReader(name, fields, preset, environment).read(problems)
            : program(preset, words);

    String modelInArgs =
        target instanceof BackendSettings.Program program ? program.arguments().model() : null;
    return new BackendSettings(
        name,
        declared,
        fields.flag("enabled").orElse(true),
        preset,
        target,
        fields.string("model").filter(model -> !model.isBlank()).orElse(modelInArgs),
        fields.string("system").orElse(null),
        apiKey(preset, target),
        new BackendSettings.Limits(
            fields.duration("timeout", ChronoUnit.SECONDS).orElse(defaults.timeout()),
            fields.has("timeout"),
            fields.count("concurrency", 0).orElse(preset.protocol().isHosted() ? 32 : 4),
            fields.count("max_tokens", 1).orElse(null)),
        retries(preset, defaults),
        fields.amount("weight").orElse(BigDecimal.ONE),
        new BackendSettings.Prices(
            fields.amount("input_cost_per_million").orElse(null),
            fields.amount("output_cost_per_million").orElse(null)));
  }

  /// Reads the retry settings. Retries from `defaults.max_retries` also cover timeouts, as they do
  /// in the older configs that this key comes from.
  private BackendSettings.Retries retries(Preset preset, Config.Defaults defaults) {
    Optional<Integer> own = fields.count("max_retries", 0);
    Optional<Integer> shared = Optional.ofNullable(defaults.maxRetries());
    Optional<Duration> delayMs = fields.duration("retry_delay_ms", ChronoUnit.MILLIS);
    if (fields.has("retry_delay") && fields.has("retry_delay_ms")) {
      problems.add(
          Diagnostic.warning("`retry_delay_ms` is not used, since `retry_delay` is set too")
              .at(fields.spanOf("retry_delay_ms"))
              .help("remove one of the two keys"));
    }
    return new BackendSettings.Retries(
        own.or(() -> shared).orElse(preset.maxRetries()),
        fields
            .duration("retry_delay", ChronoUnit.MILLIS)
            .or(() -> delayMs)
            .orElse(defaults.retryDelay()),
        fields.flag("retry_rate_limit").orElse(true),
        fields.flag("retry_timeout").orElse(own.isEmpty() && shared.isPresent()));
  }

  /// Returns the words of `command`, then those of `args`. Without a `command`, the first word is
  /// empty.
  private List<String> commandLine() {
    String command = fields.string("command").orElse("").strip();
    if (command.indexOf('\0') >= 0) {
      refuse("`command` holds a NUL character", "remove it");
      command = "";
    }
    boolean oneWord = command.contains("/") && Files.exists(environment.resolve(command));
    var words = new ArrayList<>(oneWord ? List.of(command) : List.of(command.split("\\s+", -1)));
    words.addAll(fields.strings("args").orElse(List.of()));
    return words;
  }

  /// The preset that `kind` names, if the table has that key.
  private Optional<Preset> declaredPreset() {
    Optional<Node.Text> kind = fields.text("kind");
    Optional<Preset> preset = kind.map(Node.Text::text).flatMap(Preset::named);
    if (kind.isPresent() && preset.isEmpty()) {
      List<String> names = Preset.all().stream().map(Preset::name).toList();
      problems.add(
          Diagnostic.error("`kind` cannot be `" + kind.get().text() + "`")
              .at(kind.get().span())
              .help(TypoSuggester.help(kind.get().text(), names)));
    }
    return preset;
  }

  /// Chooses a preset from the backend's name and its command line.
  private Preset inferPreset(List<String> words) {
    String command = words.getFirst();
    Optional<Preset> byName = Preset.named(name).filter(preset -> !preset.needsCommand());
    // llm-mux and the earlier lok chose Anthropic's API by `backend_type`, or for a backend named
    // claude that has a key and no program.
    if (fields.string("backend_type").equals(Optional.of("claude-api"))
        || (name.equals("claude")
            && command.isEmpty()
            && (fields.has("api_key") || fields.has("api_key_env")))) {
      return builtIn("anthropic");
    }
    if (command.isEmpty()) {
      return byName.orElseGet(() -> builtIn(Preset.GENERIC));
    }
    if (isUrl(command)) {
      // Under /v1, Ollama serves OpenAI's API and not its own.
      boolean hasV1Path = command.matches(".*://.*/v1(/.*)?");
      return byName
          .filter(preset -> preset.protocol().isHttp())
          .filter(preset -> preset.protocol() != BackendKind.OLLAMA || !hasV1Path)
          .orElseGet(() -> builtIn("openai"));
    }
    boolean hasOwnSetup =
        words.size() > 1
            || Stream.of("prompt_via", "prompt_flag", "output", "answer", "skip_lines")
                .anyMatch(fields::has);
    return agentCli(words)
        .filter(preset -> !(hasOwnSetup && preset.yieldsToOwnSetup()))
        .orElseGet(() -> builtIn(Preset.GENERIC));
  }

  /// The preset of the agent CLI that a command line starts.
  private static Optional<Preset> agentCli(List<String> words) {
    String program = programName(words);
    return Preset.all().stream()
        .filter(Preset::isAgentCli)
        .filter(
            preset ->
                preset.command().equals(program)
                    || (PACKAGE_RUNNERS.contains(program)
                        && words.stream().anyMatch(preset::isPackage)))
        .findFirst();
  }

  private static String programName(List<String> words) {
    return words.getFirst().substring(words.getFirst().lastIndexOf('/') + 1);
  }

  /// Adds what lok knows of the program to the preset `acp`.
  private static Preset forAgent(Preset acp, List<String> words) {
    Optional<Preset> known = agentCli(words);
    Json facts =
        AcpAgents.facts(
            known.map(Preset::name).orElseGet(() -> programName(words)),
            known.map(Preset::facts).orElse(Json.NULL),
            Preset.all().stream().map(Preset::projectFiles).toList());
    return new Preset(
        acp.name(), acp.protocol(), Json.object().withAll(acp.facts()).withAll(facts));
  }

  private static Preset builtIn(String name) {
    return Preset.named(name).orElseThrow();
  }

  private BackendSettings.Program program(Preset preset, List<String> words) {
    String command = words.getFirst().isEmpty() ? preset.command() : words.getFirst();
    if (command.isEmpty() && fields.flag("enabled").orElse(true)) {
      refuse(
          "backend `" + name + "` has no `command`",
          preset.protocol() == BackendKind.ACP
              ? "give the command that starts the agent, such as `command = \"opencode acp\"`"
              : TypoSuggester.suggestion(name, ConfigReader.presetNames())
                  .orElse("give it a program or a base URL"));
    } else if (isUrl(command)) {
      refuse(
          "backend `" + name + "` is a program, but its `command` is a URL",
          "remove `kind`, or name a program");
    }
    var via = fields.choice("prompt_via", BackendSettings.PromptVia.class);
    var output = fields.choice("output", BackendSettings.Output.class);
    String flag = fields.string("prompt_flag").orElse(preset.promptFlag());
    String answer = fields.string("answer").orElse("$");
    if (!JsonPath.isValid(answer)) {
      problems.add(
          Diagnostic.error("`answer` is not a path")
              .at(fields.spanOf("answer"))
              .help("write it like $.choices[0].text"));
    }

    return new BackendSettings.Program(
        command,
        MergedArguments.combine(preset, words.subList(1, words.size())),
        env(),
        preset.takesPromptAsArgument()
            ? via.orElse(BackendSettings.PromptVia.ARG)
            : BackendSettings.PromptVia.STDIN,
        flag,
        output.orElse(
            fields.has("answer") ? BackendSettings.Output.JSON : BackendSettings.Output.TEXT),
        answer,
        fields.count("skip_lines", 0).orElse(0));
  }

  private Map<String, String> env() {
    return fields
        .read(
            "env",
            "a table such as { NAME = \"value\", UNSET_THIS = false }",
            BackendReader::variables)
        .orElse(Map.of());
  }

  private static @Nullable Map<String, String> variables(Node node) {
    var pairs = new LinkedHashMap<>(node.toJson().fields());
    // llm-mux writes a list of pairs.
    node.toJson().items().forEach(pair -> pairs.put(pair.get(0).string(), pair.get(1)));
    var variables = new LinkedHashMap<String, String>();
    pairs.forEach(
        (variable, value) -> {
          if (variable.matches("[^=\0]+")
              && !value.isNull()
              && !(value instanceof Json.Obj || value instanceof Json.Arr)) {
            variables.put(variable, value.equals(new Json.Bool(false)) ? "" : value.display());
          }
        });
    return (node instanceof Node.Table || node instanceof Node.Array)
            && variables.size() == pairs.size()
        ? variables
        : null;
  }

  /// Chooses the API key. A key from the preset's variable, such as `OPENAI_API_KEY`, is sent only
  /// to the preset's own address.
  private @Nullable String apiKey(Preset preset, BackendSettings.Target target) {
    Optional<String> variable = fields.string("api_key_env");
    if (variable.isPresent() && !variable.get().matches("[A-Za-z_]\\w*")) {
      problems.add(
          Diagnostic.error("`api_key_env` of backend `" + name + "` is not the name of a variable")
              .help("it takes a name such as OPENAI_API_KEY; the key itself goes in `api_key`"));
    }
    boolean presetsOwn =
        target instanceof BackendSettings.Server(URI url)
            && !preset.keyVariable().isEmpty()
            && (URI.create(preset.command()).getHost().equals(url.getHost())
                || (!fields.has("command")
                    && environment.variable(preset.keyVariable()).isPresent()));
    return fields
        .string("api_key")
        .or(
            () ->
                variable
                    .or(() -> tokenVariable(preset))
                    .or(() -> Optional.of(preset.keyVariable()).filter(_ -> presetsOwn))
                    .map(v -> "${" + v + "}"))
        .orElse(null);
  }

  /// The variable of the bearer token, if the token is to be sent. At an address from the preset's
  /// URL variable, the token wins over the API key. At the vendor's own address, it is used only if
  /// there is no API key.
  private Optional<String> tokenVariable(Preset preset) {
    return Optional.of(preset.tokenVariable())
        .filter(
            token ->
                !fields.has("command")
                    && environment.variable(token).isPresent()
                    && (environment.variable(preset.urlVariable()).isPresent()
                        || environment.variable(preset.keyVariable()).isEmpty()));
  }

  private void refuse(String message, String help) {
    problems.add(Diagnostic.error(message).at(fields.spanOf("command")).help(help));
  }

  static boolean isUrl(String command) {
    return command.startsWith("http://") || command.startsWith("https://");
  }
}
