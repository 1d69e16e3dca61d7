package dev.lok.agent;

import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.files.ProcessLock;
import dev.lok.files.SafeWrites;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonSettings;
import dev.lok.process.Environment;
import dev.lok.toml.TomlEdits;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/// A file in which an agent lists its MCP servers, as described in `mcp.toml`.
///
/// @param key the table that holds the servers
/// @param entry the template for a server's entry
public record McpSettings(String agent, Path file, boolean isUsers, String key, Json entry) {
  private static final Json TABLE = TomlText.data("agent/mcp.toml");

  private static final String NAME = "lok";

  /// Returns every settings file that an agent may have, whether or not it exists.
  public static List<McpSettings> all(Environment environment, Path root) {
    var all = new ArrayList<McpSettings>();
    TABLE
        .fields()
        .forEach(
            (agent, row) -> {
              String moved =
                  environment
                      .variable(row.get("variable").string())
                      .map(folder -> folder + "/" + row.get("moved").string())
                      .orElse(row.get("user").string());
              all.add(
                  new McpSettings(
                      agent,
                      environment.resolve(moved),
                      true,
                      row.get("key").string(),
                      row.get("entry")));
              row.get("project")
                  .texts()
                  .forEach(
                      name ->
                          all.add(
                              new McpSettings(
                                  agent,
                                  root.resolve(name),
                                  false,
                                  row.get("key").string(),
                                  row.get("entry"))));
            });
    return all;
  }

  /// Returns the servers that the file lists for a project. An unreadable file lists none.
  public Set<String> servers(Path root) {
    Json settings =
        Files.isRegularFile(file)
            ? new Diagnostics().attempt(this::read).orElse(Json.NULL)
            : Json.NULL;
    return Stream.of(settings, settings.get("projects").get(root.toString()))
        .flatMap(scope -> scope.get(key).fields().keySet().stream())
        .collect(toSet());
  }

  /// Adds lok's server, keeping any other keys of an existing entry. Returns false if nothing
  /// changed.
  public boolean register(String program, List<String> arguments, Environment environment) {
    return change(
        environment,
        (text, old) -> {
          var own = new LinkedHashMap<>(filled(entry, program, arguments).fields());
          own.replaceAll((name, value) -> reconciled(name, value, old.get(name)));
          var fields = new LinkedHashMap<>(old.fields());
          fields.putAll(own);
          return fields.equals(old.fields())
              ? text.text()
              : isToml()
                  ? TomlEdits.with(text, List.of(key, NAME), new Json.Obj(own))
                  : JsonSettings.set(text, key, NAME, new Json.Obj(fields));
        });
  }

  /// Removes lok's server. Returns false if it was not there.
  public boolean unregister(Environment environment) {
    return change(
        environment,
        (text, old) ->
            old.isNull()
                ? text.text()
                : isToml()
                    ? TomlEdits.without(text, List.of(key, NAME))
                    : JsonSettings.set(text, key, NAME, null));
  }

  private boolean change(Environment environment, BiFunction<SourceFile, Json, String> edit) {
    try (var _ = ProcessLock.acquire(environment.directories().state().resolve("config.lock"))) {
      String name = environment.display(file);
      String written = Files.exists(file) ? TextFiles.read(file, name, 256, _ -> {}) : "";
      var text = new SourceFile(name, written.isBlank() && !isToml() ? "{}\n" : written);
      String changed = edit.apply(text, parse(text).get(key).get(NAME));
      if (!changed.equals(text.text())) {
        SafeWrites.replace(file, changed);
      }
      return !changed.equals(text.text());
    }
  }

  /// Merges one key of the entry. lok's `command` and `args` always win. Any other list belongs to
  /// the user, and lok only adds variables to it.
  private static Json reconciled(String name, Json own, Json old) {
    if (name.matches("command|args") || old.items().isEmpty()) {
      return own;
    }
    return name.equals("env_vars")
        ? Json.strings(
            Stream.concat(old.texts().stream(), own.texts().stream()).distinct().toList())
        : old;
  }

  private static Json filled(Json form, String program, List<String> arguments) {
    return switch (form) {
      case Json.Arr _ ->
          Json.strings(
              form.texts().stream()
                  .flatMap(
                      word ->
                          word.equals("{args}")
                              ? arguments.stream()
                              : Stream.of(word.replace("{command}", program)))
                  .toList());
      case Json.Obj _ -> {
        var fields = new LinkedHashMap<>(form.fields());
        fields.replaceAll((_, value) -> filled(value, program, arguments));
        yield new Json.Obj(fields);
      }
      default -> form.mapText(word -> word.replace("{command}", program));
    };
  }

  private Json read() {
    return parse(TextFiles.source(file, file.toString(), _ -> {}));
  }

  private Json parse(SourceFile text) {
    return isToml() ? TomlText.parse(text).toJson() : JsonSettings.parse(text);
  }

  private boolean isToml() {
    return file.toString().endsWith(".toml");
  }
}
