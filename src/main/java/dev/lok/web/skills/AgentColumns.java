package dev.lok.web.skills;

import dev.lok.agent.Agent;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.store.AgentFolder;
import dev.lok.skill.store.AgentLink;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// The agents that a view shows, and how each of them gets a skill.
final class AgentColumns {
  /// How one agent has one skill, or why it has not.
  private enum Access {
    LINKED("ok", true, "It has a link to the skill"),
    COPY("ok", true, "It has a copy of the skill"),
    SHARED("ok", true, "It reads a folder that other agents read too"),
    EDITED_COPY("warning", true, "Its copy has been edited"),
    ITS_OWN("warning", true, "Its folder has something of this name that lok did not put there"),
    BROKEN_LINK("failed", false, "Its link does not lead to the skill"),
    MISSING("warning", false, "It should have the skill, and has not"),
    OFF("neutral", false, "The skill is switched off for it"),
    UNSUPPORTED("neutral", false, "It has no folder for these");

    private final String tone;
    private final boolean isSeen;
    private final String meaning;

    Access(String tone, boolean isSeen, String meaning) {
      this.tone = tone;
      this.isSeen = isSeen;
      this.meaning = meaning;
    }
  }

  /// The folder in which an agent gets links.
  ///
  /// @param isExamined false if the folder does not exist, or if it takes trust to use it
  private record Target(AgentFolder folder, boolean isExamined) {}

  private final SkillLibrary library;
  private final List<Agent> agents;
  private final Map<LockEntry.Kind, Map<Agent, Target>> targets =
      new EnumMap<>(LockEntry.Kind.class);

  /// Takes the detected agents, and any other that one of the entries was added for.
  AgentColumns(SkillLibrary library, List<LibraryEntry> entries) {
    this.library = library;
    List<String> named =
        entries.stream().flatMap(entry -> entry.agentChoice().only().stream()).distinct().toList();
    // The agents that can be switched come first, because the others all say the same.
    this.agents =
        library.agents().all().stream()
            .filter(agent -> agent.detected() || named.contains(agent.id()))
            .sorted(
                Comparator.comparing(agent -> !targets(LockEntry.Kind.SKILL).containsKey(agent)))
            .toList();
  }

  Json names() {
    return Json.strings(agents.stream().map(Agent::name).toList());
  }

  Json cells(LibraryEntry entry) {
    return Json.array(agents, agent -> cell(entry, agent));
  }

  boolean isOffForAny(LibraryEntry entry) {
    return entry.agentChoice().isMade()
        && agents.stream().anyMatch(agent -> access(entry, agent) == Access.OFF);
  }

  /// Whether an agent that should have the entry finds nothing. A filter asks this of every entry,
  /// so it does not work out where each link leads.
  boolean isMissingForAny(LibraryEntry entry) {
    return !entry.isPresent()
        || agents.stream()
            .flatMap(agent -> Stream.ofNullable(targets(entry.kind()).get(agent)))
            .filter(target -> library.isChosen(entry, target.folder))
            .anyMatch(target -> !Files.exists(target.folder.folder().resolve(entry.folder())));
  }

  private Json cell(LibraryEntry entry, Agent agent) {
    Access access = access(entry, agent);
    Target target = targets(entry.kind()).get(agent);
    String meaning = access.meaning;
    if (access == Access.SHARED) {
      meaning =
          target == null
              ? "It reads "
                  + library.environment().display(entry.place().resolveSibling(""))
                  + " itself, so it cannot be switched"
              : "It shares "
                  + library.environment().display(target.folder.folder())
                  + " with "
                  + String.join(", ", sharers(target, agent));
    }
    return Json.object()
        .with("agent", agent.name())
        .with("value", agent.id() + "/" + entry.name())
        .with("label", MessageText.keyword(access).replace('_', ' '))
        .with("tone", access.tone)
        .with("meaning", meaning)
        .with("on", access.isSeen)
        .with(
            "switchable",
            entry.kind() == LockEntry.Kind.SKILL
                && target != null
                && access != Access.ITS_OWN
                && entry.isPresent());
  }

  private Access access(LibraryEntry entry, Agent agent) {
    Target target = targets(entry.kind()).get(agent);
    if (target == null) {
      boolean global = library.paths().global();
      Path own =
          entry.kind() == LockEntry.Kind.SKILL
              ? agent.folder(global)
              : agent.subagentFolder(global);
      if (own == null) {
        return Access.UNSUPPORTED;
      }
      return entry.isPresent() ? Access.SHARED : Access.MISSING;
    }
    var link = new AgentLink(target.folder, entry.place(), library.environment().directories());
    return switch (target.isExamined ? link.state() : AgentLink.State.ABSENT) {
      case ABSENT -> library.isChosen(entry, target.folder) ? Access.MISSING : Access.OFF;
      case LINK -> {
        if (!entry.isPresent()) {
          yield Access.MISSING;
        }
        yield sharers(target, agent).isEmpty() ? Access.LINKED : Access.SHARED;
      }
      case COPY -> Access.COPY;
      case EDITED_COPY -> Access.EDITED_COPY;
      case BROKEN_LINK -> Access.BROKEN_LINK;
      case FOREIGN -> Access.ITS_OWN;
    };
  }

  private List<String> sharers(Target target, Agent agent) {
    return target.folder.agents().stream()
        .filter(other -> !other.equals(agent) && agents.contains(other))
        .map(Agent::name)
        .toList();
  }

  private Map<Agent, Target> targets(LockEntry.Kind kind) {
    return targets.computeIfAbsent(
        kind,
        _ -> {
          var byAgent = new HashMap<Agent, Target>();
          for (AgentFolder folder : AgentFolder.of(library.agents().all(), library.paths(), kind)) {
            var target = new Target(folder, library.agentFolders(kind).contains(folder));
            folder.agents().forEach(agent -> byAgent.put(agent, target));
          }
          return byAgent;
        });
  }
}
