package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.toml.TableReader;
import java.util.List;
import java.util.Optional;

/// One `[agents.ID]` table. What it leaves out comes from the agent of that id that lok knows.
public record AgentSettings(
    Optional<String> name,
    Optional<String> projectDir,
    Optional<String> userDir,
    Optional<List<String>> detect,
    Optional<Boolean> readsAgentsSkills,
    Optional<Boolean> enabled) {
  private static final List<String> KEYS =
      List.of("name", "project_dir", "user_dir", "detect", "reads_agents_skills", "enabled");

  static AgentSettings read(TableReader fields, Diagnostics problems) {
    fields.expect(KEYS, Diagnostic.Severity.WARNING);
    Optional<String> projectDir = fields.string("project_dir");
    Optional<String> userDir = fields.string("user_dir");
    if (projectDir.filter(dir -> dir.matches("(?s)[/~].*|(.*/)?\\.\\.(/.*)?|")).isPresent()) {
      problems.add(
          Diagnostic.error("`project_dir` is not a folder inside the project")
              .at(fields.spanOf("project_dir"))
              .help("write it like \".spoon/skills\""));
    }
    if (userDir.filter(dir -> !dir.matches("~?/.+")).isPresent()) {
      problems.add(
          Diagnostic.error("`user_dir` does not start with / or ~/")
              .at(fields.spanOf("user_dir"))
              .help("write it like \"~/.spoon/skills\""));
    }
    return new AgentSettings(
        fields.string("name"),
        projectDir,
        userDir,
        fields.strings("detect"),
        fields.flag("reads_agents_skills"),
        fields.flag("enabled"));
  }
}
