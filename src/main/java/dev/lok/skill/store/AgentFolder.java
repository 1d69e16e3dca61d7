package dev.lok.skill.store;

import static java.util.Objects.requireNonNull;

import dev.lok.agent.Agent;
import dev.lok.files.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A folder, other than the store, in which some agents look for skills or subagents.
///
/// @param real the folder's location after resolving all links
public record AgentFolder(Path folder, Path real, List<Agent> agents) {
  /// Returns the folders of the agents that have one in this scope. Several agents may share a
  /// folder.
  public static List<AgentFolder> of(List<Agent> agents, ScopePaths paths) {
    return of(
        agents,
        agent -> readsStore(agent, paths) ? null : agent.folder(paths.global()),
        paths.store());
  }

  /// Returns the folders in which these agents look for entries of a kind.
  public static List<AgentFolder> of(List<Agent> agents, ScopePaths paths, LockEntry.Kind kind) {
    return switch (kind) {
      case SKILL -> of(agents, paths);
      case SUBAGENT -> of(agents, agent -> agent.subagentFolder(paths.global()), paths.subagents());
      case WORKFLOW -> List.of();
    };
  }

  private static List<AgentFolder> of(
      List<Agent> agents, Function<Agent, @Nullable Path> folderOf, Path storeFolder) {
    Path store = Folders.resolved(storeFolder);
    var sharing = new LinkedHashMap<Path, List<Agent>>();
    for (Agent agent : agents) {
      Path folder = folderOf.apply(agent);
      if (folder != null && !Folders.resolved(folder).startsWith(store)) {
        sharing.computeIfAbsent(Folders.resolved(folder), _ -> new ArrayList<>()).add(agent);
      }
    }
    return sharing.entrySet().stream()
        .map(
            entry ->
                new AgentFolder(
                    requireNonNull(folderOf.apply(entry.getValue().getFirst())),
                    entry.getKey(),
                    entry.getValue()))
        .toList();
  }

  /// Whether the agent reads the store directly, without a link for each skill.
  public static boolean readsStore(Agent agent, ScopePaths paths) {
    Path folder = agent.folder(paths.global());
    return folder != null
        && (agent.readsShared()
            || Folders.resolved(folder).equals(Folders.resolved(paths.store())));
  }

  /// Returns the file that is in the way of this folder or one of its parents, if there is one.
  public static Optional<Path> obstacleTo(Path folder) {
    return Stream.iterate(Folders.resolved(folder), Objects::nonNull, Path::getParent)
        .filter(Folders::isTaken)
        .findFirst()
        .filter(path -> !Files.isDirectory(path));
  }

  /// Returns the ids of the agents outside a group that would notice a change to a skill here.
  public List<String> usersOutside(List<Agent> group, AgentChoice choice) {
    return agents.stream()
        .filter(
            other ->
                !group.contains(other) && (other.detected() || choice.only().contains(other.id())))
        .map(Agent::id)
        .toList();
  }

  public boolean isDetected() {
    return agents.stream().anyMatch(Agent::detected);
  }
}
