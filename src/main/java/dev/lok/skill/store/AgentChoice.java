package dev.lok.skill.store;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Which agents get a skill, as `lok.lock` records it. Both lists hold sorted agent ids.
///
/// @param only the agents that were named when the skill was added. If it is empty, the detected
///   agents get the skill.
/// @param without the agents that never get the skill
public record AgentChoice(List<String> only, List<String> without) {
  /// No choice was made, so every detected agent gets the skill.
  public static final AgentChoice DETECTED = new AgentChoice(List.of(), List.of());

  public AgentChoice {
    only = only.stream().distinct().sorted().toList();
    without = without.stream().distinct().sorted().toList();
  }

  public boolean isMade() {
    return !only.isEmpty() || !without.isEmpty();
  }

  public boolean allows(String agent) {
    return !without.contains(agent) && (only.isEmpty() || only.contains(agent));
  }

  /// Whether a folder gets the skill. The agents that share a folder all see what is in it, so one
  /// that must go without keeps it from the others too.
  public boolean allows(AgentFolder folder) {
    return folder.agents().stream().noneMatch(agent -> without.contains(agent.id()))
        && folder.agents().stream().anyMatch(agent -> allows(agent.id()));
  }

  /// Returns the choice in which these agents get the skill too.
  public AgentChoice giving(Collection<String> agents) {
    return new AgentChoice(
        only.isEmpty() ? only : Stream.concat(only.stream(), agents.stream()).toList(),
        without.stream().filter(agent -> !agents.contains(agent)).toList());
  }

  /// Returns the choice in which these agents go without the skill. The last of `only` stay listed
  /// there, because an empty list would give the skill to every other agent.
  public AgentChoice taking(Collection<String> agents) {
    List<String> left = only.stream().filter(agent -> !agents.contains(agent)).toList();
    return left.isEmpty()
        ? new AgentChoice(only, Stream.concat(without.stream(), agents.stream()).toList())
        : new AgentChoice(left, without);
  }

  /// Merges two changes to `base`. Returns empty if they cannot both be kept.
  static Optional<AgentChoice> merge(AgentChoice base, AgentChoice ours, AgentChoice theirs) {
    if (ours.equals(base) || theirs.equals(base) || ours.equals(theirs)) {
      return Optional.of(ours.equals(base) ? theirs : ours);
    }
    List<String> only = merge(base.only, ours.only, theirs.only);
    // An empty `only` stands for every agent, so it cannot be merged with a list.
    return Stream.of(base, ours, theirs).allMatch(side -> side.only.isEmpty() == only.isEmpty())
        ? Optional.of(new AgentChoice(only, merge(base.without, ours.without, theirs.without)))
        : Optional.empty();
  }

  private static List<String> merge(List<String> base, List<String> ours, List<String> theirs) {
    return Stream.concat(ours.stream(), theirs.stream())
        .filter(id -> !base.contains(id) || (ours.contains(id) && theirs.contains(id)))
        .toList();
  }

  /// Returns a short description, such as `not for windsurf`. It is empty if no choice was made.
  public String label() {
    if (only.isEmpty()) {
      return without.isEmpty() ? "" : "not for " + String.join(", ", without);
    }
    List<String> left = only.stream().filter(this::allows).toList();
    return left.isEmpty() ? "linked for no agent" : "only for " + String.join(", ", left);
  }
}
