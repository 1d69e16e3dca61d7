package dev.lok.agent;

import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonSettings;
import dev.lok.process.Environment;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/// One file in which an agent keeps its MCP servers, by `mcp.toml`.
///
/// @param key the table that holds the servers
/// @param entry the form of a server's entry
public record McpSettings(String agent, Path file, boolean isUsers, String key, Json entry) {
  private static final Json TABLE = TomlText.data("agent/mcp.toml");

  /// Every such file that an agent may have, whether or not it is there.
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

  /// The servers that it names for a project. A file that cannot be read names none.
  public Set<String> servers(Path root) {
    Json settings =
        Files.isRegularFile(file)
            ? new Diagnostics().attempt(this::read).orElse(Json.NULL)
            : Json.NULL;
    return Stream.of(settings, settings.get("projects").get(root.toString()))
        .flatMap(scope -> scope.get(key).fields().keySet().stream())
        .collect(toSet());
  }

  private Json read() {
    SourceFile text = TextFiles.source(file, file.toString(), _ -> {});
    return file.toString().endsWith(".toml")
        ? TomlText.parse(text).toJson()
        : JsonSettings.parse(text);
  }
}
