package dev.lok.skill;

import dev.lok.agent.Agent;
import dev.lok.files.Folders;
import dev.lok.json.Json;
import dev.lok.skill.store.Shelf;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Where one agent reads skills, and which it finds there.
///
/// @param projectFolder null if it reads none in a project, and likewise `userFolder`
public record Sighting(
    Agent agent,
    @Nullable Path projectFolder,
    List<String> inProject,
    @Nullable Path userFolder,
    List<String> ofUser) {
  public static List<Sighting> of(Library project, Library user) {
    return project.agents().all().stream()
        .map(
            agent -> {
              List<Path> here =
                  project.shelf().global() ? List.of() : folders(agent, project.shelf());
              List<Path> own =
                  user.agents().all().stream()
                      .filter(same -> same.id().equals(agent.id()))
                      .findFirst()
                      .map(same -> folders(same, user.shelf()))
                      .orElse(List.of());
              return new Sighting(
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

  private static List<Path> folders(Agent agent, Shelf shelf) {
    Path own = agent.folder(shelf.global());
    return own == null
        ? List.of()
        : agent.readsShared() ? List.of(shelf.store(), own) : List.of(own);
  }

  private static List<String> skills(List<Path> folders) {
    return folders.stream()
        .flatMap(folder -> Folders.list(folder).stream())
        .filter(Library::isSkill)
        .map(skill -> String.valueOf(skill.getFileName()))
        .distinct()
        .sorted()
        .toList();
  }
}
