package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.json.Json;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.util.ArrayList;
import java.util.List;

/// One `[tasks.NAME]` table: settings for the workflow of that name.
///
/// @param prompts the passes that replace those of a review, each with `name` and `prompt`
public record TaskSettings(String description, List<Node.Text> backends, List<Json> prompts) {
  static TaskSettings read(TableReader fields, Diagnostics problems) {
    fields.expect(List.of("description", "backends", "prompts"), Diagnostic.Severity.WARNING);
    var prompts = new ArrayList<Json>();
    for (TableReader pass : fields.tables("prompts")) {
      pass.expect(List.of("name", "prompt"), Diagnostic.Severity.WARNING);
      String prompt = pass.string("prompt").orElse("");
      if (prompt.isBlank()) {
        problems.add(
            Diagnostic.error("this pass has no `prompt`")
                .at(pass.spanOf("name"))
                .help("write prompt = \"what to look for\""));
      }
      prompts.add(
          Json.object().with("name", pass.string("name").orElse("")).with("prompt", prompt));
    }
    return new TaskSettings(
        fields.string("description").orElse(""),
        fields.texts("backends").orElse(List.of()),
        prompts);
  }

  public Json toJson() {
    return Json.object().with("description", description).with("prompts", new Json.Arr(prompts));
  }
}
