package dev.lok.web.changes;

import static java.util.Comparator.comparing;

import dev.lok.agent.Agent;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/// Turns switches into the fewest commands. Agents that share a folder are switched together.
final class SwitchPlanner {
  private final SkillLibrary library;
  private final List<LibraryEntry> entries;

  /// The skills that are switched in the same way.
  private final Map<Setting, List<String>> groups = new LinkedHashMap<>();

  private record Setting(boolean on, List<String> agents, Set<String> sharing) {}

  SwitchPlanner(SkillLibrary library) {
    this.library = library;
    this.entries = library.entries();
  }

  List<Batch.Switch> plan(ChangeRequest change) {
    if (change.kind() == ChangeRequest.Kind.SWITCH) {
      agentsBySkill(change.cells()).forEach(this::flip);
    } else {
      List<Agent> agents = library.agents().named(change.agents());
      for (String name : change.skills()) {
        add(skill(name), change.kind() == ChangeRequest.Kind.ENABLE, agents);
      }
    }
    // Giving comes first, so that the lock never has a skill that is meant for no agent.
    return groups.entrySet().stream()
        .sorted(comparing(group -> !group.getKey().on))
        .map(
            group -> {
              Setting setting = group.getKey();
              return new Batch.Switch(
                  group.getValue(), setting.on, setting.agents, setting.sharing);
            })
        .toList();
  }

  /// Returns the agents that see a skill now. An agent that is not detected counts if it is named.
  static Set<String> seeing(SkillLibrary library, LibraryEntry entry, List<String> named) {
    var ids = new TreeSet<>(library.agentsOf(entry));
    library.slotsOf(entry).stream()
        .filter(link -> Files.exists(link.path()))
        .flatMap(link -> link.agentFolder().agents().stream())
        .map(Agent::id)
        .filter(named::contains)
        .forEach(ids::add);
    return ids;
  }

  private static Map<String, List<String>> agentsBySkill(List<String> cells) {
    var agents = new LinkedHashMap<String, List<String>>();
    for (String cell : cells) {
      String[] parts = cell.split("/", 2);
      if (parts.length < 2) {
        throw Diagnostic.error("`cell` cannot be `" + cell + "`")
            .help("write it as AGENT/SKILL")
            .usageError();
      }
      agents.computeIfAbsent(parts[1], _ -> new ArrayList<>()).add(parts[0]);
    }
    return agents;
  }

  private void flip(String name, List<String> ids) {
    LibraryEntry entry = skill(name);
    List<Agent> agents = library.agents().named(ids);
    Set<String> on = seeing(library, entry, agents.stream().map(Agent::id).toList());
    add(entry, true, agents.stream().filter(agent -> !on.contains(agent.id())).toList());
    add(entry, false, agents.stream().filter(agent -> on.contains(agent.id())).toList());
  }

  private void add(LibraryEntry entry, boolean on, List<Agent> agents) {
    if (agents.isEmpty()) {
      return;
    }
    var sharing = new TreeSet<String>();
    for (Agent agent : agents) {
      library
          .folderOf(agent)
          .ifPresent(folder -> sharing.addAll(folder.usersOutside(agents, entry.agentChoice())));
    }
    List<String> ids =
        Stream.concat(agents.stream().map(Agent::id), sharing.stream()).sorted().toList();
    groups.computeIfAbsent(new Setting(on, ids, sharing), _ -> new ArrayList<>()).add(entry.name());
  }

  private LibraryEntry skill(String name) {
    return library.pick(entries, List.of(name)).stream()
        .filter(entry -> entry.kind() == LockEntry.Kind.SKILL)
        .findFirst()
        .orElseThrow(
            () ->
                Diagnostic.error("`" + name + "` is not a skill")
                    .help("only a skill can be switched for an agent")
                    .usageError());
  }
}
