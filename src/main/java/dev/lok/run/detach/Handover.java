package dev.lok.run.detach;

import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.SiblingJvm;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What a background process needs in order to carry out a command. It travels through a pipe, so
/// neither a file nor the list of processes shows a prompt or a key.
///
/// @param line the words of a command that starts or resumes a run
/// @param recipe the workflow and arguments that the foreground has put together. They may come
///   from stdin, which cannot be read twice
/// @param earlierRun the id of the run to resume, or null for a new run
/// @param decisions whether the user has approved, by the digest of each question that they were
///   shown
public record Handover(
    List<String> line,
    Environment environment,
    Json recipe,
    @Nullable String earlierRun,
    Map<String, Boolean> decisions) {
  static Handover fromJson(Json json) {
    var variables = new HashMap<String, String>();
    json.get("variables").fields().forEach((name, value) -> variables.put(name, value.string()));
    var decisions = new HashMap<String, Boolean>();
    json.get("decisions").fields().forEach((digest, yes) -> decisions.put(digest, yes.isTrue()));
    return new Handover(
        json.get("line").texts(),
        new Environment(Path.of(json.get("directory").string()), variables, Clock.systemUTC()),
        json.get("recipe"),
        json.get("earlier_run").isNull() ? null : json.get("earlier_run").string(),
        decisions);
  }

  Json toJson() {
    var variables = new LinkedHashMap<String, Json>();
    environment.variables().forEach((name, value) -> variables.put(name, Json.of(value)));
    variables.keySet().removeIf(SiblingJvm::isMarker);
    Json.Obj decided = Json.object();
    for (var decision : decisions.entrySet()) {
      decided = decided.with(decision.getKey(), decision.getValue());
    }
    return Json.object()
        .with("line", Json.strings(line))
        .with("directory", environment.directory().toString())
        .with("variables", new Json.Obj(variables))
        .with("recipe", recipe)
        .with("earlier_run", earlierRun)
        .with("decisions", decided);
  }
}
