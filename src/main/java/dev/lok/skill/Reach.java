package dev.lok.skill;

import java.util.List;

/// Which agents are to get a skill, and how.
///
/// @param agents as named on a command line; none means those that are detected
/// @param makesLinks whether an agent that lacks the skill gets it, or only copies are renewed
/// @param force whether something that is in the way is backed up and replaced
public record Reach(List<String> agents, boolean makesLinks, boolean copy, boolean force) {
  static final Reach DETECTED = new Reach(List.of(), true, false, false);
  static final Reach EXISTING = new Reach(List.of(), false, false, false);
}
