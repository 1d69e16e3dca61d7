package dev.lok.config;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// What lok knows about one kind of backend. `presets.toml` has the keys; absent text is empty.
public record Preset(BackendKind kind, Json facts) {
  private static final Json ALL = TomlText.data("config/presets.toml");

  static Preset of(BackendKind kind) {
    return new Preset(kind, ALL.get(MessageText.keyword(kind)));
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

  String keyVariable() {
    return text("key_variable");
  }

  String tokenVariable() {
    return text("token_variable");
  }

  String promptFlag() {
    return text("prompt_flag");
  }

  int maxRetries() {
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
