package dev.lok.skill;

import dev.lok.agent.Agent;
import dev.lok.files.Folders;
import dev.lok.json.Json;
import dev.lok.skill.store.ScopePaths;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The folders where one agent reads skills, and the skills that it finds there.
///
/// @param projectFolder null if the agent reads no project skills. The same applies to
///   `userFolder`.
public record AgentInventory(
    Agent agent,
    @Nullable Path projectFolder,
    List<String> inProject,
    @Nullable Path userFolder,
    List<String> ofUser) {
  public static List<AgentInventory> of(SkillLibrary project, SkillLibrary user) {
    return project.agents().all().stream()
        .map(
            agent -> {
              List<Path> here =
                  project.paths().global() ? List.of() : folders(agent, project.paths());
              List<Path> own =
                  user.agents().all().stream()
                      .filter(same -> same.id().equals(agent.id()))
                      .findFirst()
                      .map(same -> folders(same, user.paths()))
                      .orElse(List.of());
              return new AgentInventory(
                  agent,
                  here.isEmpty() ? null : here.getFirst(),
                  skills(here),
                  own.isEmpty() ? null : own.getFirst(),
                  skills(own));
            })
        .toList();
  }

  public Json toJson() {
    return Json.object()
        .with("id", agent.id())
        .with("name", agent.name())
        .with("detected", agent.detected())
        .with("reads_agents_skills", agent.readsShared())
        .with("project_dir", projectFolder == null ? null : projectFolder.toString())
        .with("user_dir", userFolder == null ? null : userFolder.toString())
        .with("project_skills", Json.strings(inProject))
        .with("user_skills", Json.strings(ofUser));
  }

  private static List<Path> folders(Agent agent, ScopePaths paths) {
    Path own = agent.folder(paths.global());
    return own == null
        ? List.of()
        : agent.readsShared() ? List.of(paths.store(), own) : List.of(own);
  }

  private static List<String> skills(List<Path> folders) {
    return folders.stream()
        .flatMap(folder -> Folders.list(folder).stream())
        .filter(SkillLibrary::isSkill)
        .map(skill -> String.valueOf(skill.getFileName()))
        .distinct()
        .sorted()
        .toList();
  }
}
