package dev.lok.skill;

import java.util.List;

/// Which agents are to get a skill, and how.
///
/// @param agents as named on a command line; none means those that are detected
/// @param makesLinks whether an agent that lacks the skill gets it, or only copies are renewed
/// @param force whether something that is in the way is backed up and replaced
public record LinkOptions(List<String> agents, boolean makesLinks, boolean copy, boolean force) {
  public static final LinkOptions DETECTED = new LinkOptions(List.of(), true, false, false);
  public static final LinkOptions EXISTING = new LinkOptions(List.of(), false, false, false);
}
