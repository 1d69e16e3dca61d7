package dev.lok.config.acp;

import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/// Applies `acp-agents.toml` to the program of a backend of kind `acp`.
public final class AcpAgents {
  private static final Json TABLE = TomlText.data("config/acp-agents.toml");

  private AcpAgents() {}

  /// Returns the keys of a preset that describe one program.
  ///
  /// @param own the program's table in `presets.toml`, or null JSON
  /// @param everyProject the `project` table of every preset
  public static Json facts(String program, Json own, List<Json> everyProject) {
    Json agent = TABLE.get("agents").get(program);
    Json.Obj facts = Json.object().with("program_name", program);
    var keys = new ArrayList<>(TABLE.get("inherited").texts());
    if (agent.isNull() || own.isNull()) {
      facts =
          facts
              .with("program_name", program + ", as far as lok can tell")
              .with("project", anyProjectFile(everyProject));
    } else {
      keys.addAll(List.of("env", "files", "project"));
    }
    for (String key : keys) {
      facts = facts.with(key, own.get(key));
    }
    return own.isNull() ? facts : facts.withAll(agent);
  }

  /// No key counts as harmless here, since that depends on the flags of a preset.
  private static Json anyProjectFile(List<Json> everyProject) {
    Stream<String> loads =
        Stream.concat(all(everyProject, "loads"), TABLE.get("also_loaded").texts().stream());
    return Json.object()
        .with("loads", Json.strings(loads.distinct().toList()))
        .with("variables", Json.strings(all(everyProject, "variables").toList()));
  }

  private static Stream<String> all(List<Json> tables, String key) {
    return tables.stream().flatMap(table -> table.get(key).texts().stream());
  }
}
