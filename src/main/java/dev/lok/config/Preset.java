package dev.lok.config;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// One table of `presets.toml`: what lok knows about one agent CLI or HTTP API.
///
/// The top of that file explains each key. A text that the table leaves out is empty here.
///
/// @param name the table's name, which is also the value of `kind` in a config and in JSON
public record Preset(String name, BackendKind protocol, Json facts) {
  /// The name of the preset for a program that lok knows nothing about.
  static final String GENERIC = "cli";

  private static final List<Preset> ALL = readAll();

  /// Every preset, in the order of `presets.toml`.
  public static List<Preset> all() {
    return ALL;
  }

  public static Optional<Preset> named(String name) {
    return ALL.stream().filter(preset -> preset.name.equals(name)).findFirst();
  }

  private static List<Preset> readAll() {
    var presets = new ArrayList<Preset>();
    for (var table : TomlText.data("config/presets.toml").fields().entrySet()) {
      String protocol = table.getValue().get("protocol").string().toUpperCase(Locale.ROOT);
      presets.add(
          new Preset(
              table.getKey(),
              protocol.isEmpty() ? BackendKind.CLI : BackendKind.valueOf(protocol),
              table.getValue()));
    }
    return List.copyOf(presets);
  }

  /// Whether this is `kind = "cli"`. lok adds no flags for such a program, not even a model.
  public boolean isGeneric() {
    return name.equals(GENERIC);
  }

  /// Whether only a config can say which program this is, so that no backend has it by default.
  public boolean needsCommand() {
    return isGeneric() || protocol == BackendKind.ACP;
  }

  /// What a message calls the program.
  public String programName() {
    return text("program_name").isEmpty() ? name : text("program_name");
  }

  /// Whether this is an agent CLI that lok knows, and which can therefore read the project's files.
  public boolean isAgentCli() {
    return protocol == BackendKind.CLI && !isGeneric();
  }

  /// Whether this is an agent CLI whose flags are known to keep it from changing files.
  public boolean isReadOnlyCli() {
    return isAgentCli() && !isUntried();
  }

  /// The name of the parser for the program's output.
  public String parser() {
    return text("parser");
  }

  public boolean reportsTokens() {
    return facts.get("reports").texts().contains("tokens");
  }

  public boolean reportsCost() {
    return facts.get("reports").texts().contains("cost");
  }

  public boolean takesPromptAsArgument() {
    return text("prompt_via").equals("arg");
  }

  /// The JSON around a prompt on stdin, or empty if the CLI takes the bare prompt.
  public String promptJson() {
    return text("prompt_json");
  }

  public String command() {
    return text("command");
  }

  public String install() {
    return text("install");
  }

  public String signIn() {
    return text("sign_in");
  }

  /// The arguments that ask the CLI whether it is signed in.
  public List<String> status() {
    return facts.get("status").texts();
  }

  public List<String> meteredVariables() {
    return facts.get("metered").texts();
  }

  public List<String> lastArguments() {
    return facts.get("last").texts();
  }

  public Map<String, String> env() {
    return table("env");
  }

  public Map<String, String> files() {
    return table("files");
  }

  /// The files and folders in which the CLI keeps its own state, such as `~/.claude`.
  public List<String> statePaths() {
    return facts.get("state").texts();
  }

  /// What changes for the calls of one kind, such as `edit`. It is null JSON if nothing does.
  public Json when(String condition) {
    return facts.get("when").get(condition);
  }

  /// Whether a flag's values add up when it is given twice.
  public boolean isRepeatable(String flag) {
    return facts.get("repeatable").texts().contains(flag);
  }

  /// Whether the CLI can save a conversation and resume it by an id.
  public boolean hasSessions() {
    return !sessionField().isEmpty();
  }

  public String sessionField() {
    return text("session_field");
  }

  /// Which of `tokens` and `cost` a resumed call reports for its whole session.
  public List<String> sessionTotals() {
    return facts.get("session_totals").texts();
  }

  /// Whether an error says that the CLI does not know the session that it was to resume.
  public boolean meansUnknownSession(String error) {
    return matches(text("unknown_session"), error);
  }

  /// Whether the CLI starts a new session, and reports no error, when it does not know the one that
  /// it was to resume.
  public boolean replacesUnknownSession() {
    return hasSessions() && text("unknown_session").isEmpty();
  }

  /// The explanation for output in which the CLI turns the user's kind of account away.
  public Optional<Diagnostic> refusedAccount(String output) {
    Json refusal = facts.get("refused_account");
    return matches(refusal.get("error").string(), output)
        ? Optional.of(
            Diagnostic.error(refusal.get("cause").string()).help(refusal.get("help").string()))
        : Optional.empty();
  }

  private static boolean matches(String pattern, String text) {
    return !pattern.isEmpty() && Pattern.compile(pattern).matcher(text).find();
  }

  /// The last error that the CLI has logged in a piece of its stderr, if the preset can read its
  /// log.
  public Optional<String> loggedError(String stderr) {
    String pattern = text("logged_error");
    return pattern.isEmpty()
        ? Optional.empty()
        : Pattern.compile(pattern)
            .matcher(stderr)
            .results()
            .map(line -> line.group(1))
            .reduce((_, later) -> later);
  }

  public String systemFileFlag() {
    return text("system_file_flag");
  }

  public String schemaFlag() {
    return text("schema_flag");
  }

  public String strictSchemaFileFlag() {
    return text("strict_schema_file_flag");
  }

  public String sandboxFlag() {
    return text("sandbox_flag");
  }

  public boolean runsSlashCommands() {
    return facts.get("slash_commands").isTrue();
  }

  public boolean attachesMentions() {
    return facts.get("mentions").isTrue();
  }

  public boolean isUntried() {
    return facts.get("untried").isTrue();
  }

  public String urlVariable() {
    return text("url_variable");
  }

  /// The part of a model's name that chooses who is sent the prompt. Most names have none.
  public String providerOf(@Nullable String model) {
    String pattern = text("provider_in_model");
    return model == null || pattern.isEmpty()
        ? ""
        : Pattern.compile(pattern)
            .matcher(model)
            .results()
            .map(MatchResult::group)
            .findFirst()
            .orElse("");
  }

  /// What the CLI loads from the folder that it works in, and from those above.
  public Json projectFiles() {
    return facts.get("project");
  }

  public String keyVariable() {
    return text("key_variable");
  }

  public String tokenVariable() {
    return text("token_variable");
  }

  boolean yieldsToOwnSetup() {
    return facts.get("yields_to_own_setup").isTrue();
  }

  String promptFlag() {
    return text("prompt_flag");
  }

  public int maxRetries() {
    return requireNonNullElse(facts.get("max_retries").integer(), 2L).intValue();
  }

  /// Whether a word such as `@google/gemini-cli@latest` names this CLI's package.
  boolean isPackage(String word) {
    return facts.get("packages").texts().stream()
        .anyMatch(name -> word.equals(name) || word.startsWith(name + "@"));
  }

  String subcommand() {
    return text("subcommand");
  }

  List<List<String>> flags() {
    return facts.get("flags").items().stream().map(Json::texts).toList();
  }

  String canonical(String flag) {
    return table("aliases").getOrDefault(flag, flag);
  }

  /// How many values go with a flag that lok leaves out, or null if it is not one.
  @Nullable Long ignoredValues(String flag) {
    return facts.get("ignored").get(flag).integer();
  }

  private String text(String key) {
    return facts.get(key).string();
  }

  private Map<String, String> table(String key) {
    var table = new LinkedHashMap<String, String>();
    facts.get(key).fields().forEach((name, value) -> table.put(name, value.string()));
    return table;
  }
}
