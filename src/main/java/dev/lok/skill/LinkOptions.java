package dev.lok.skill;

import java.util.List;

/// Which agents get a skill, and how.
///
/// @param agents the agents named on the command line, or an empty list for the detected ones
/// @param makesLinks whether agents that lack the skill get it. If false, only existing copies are
///   refreshed.
/// @param force whether a file that is in the way is backed up and replaced
public record LinkOptions(List<String> agents, boolean makesLinks, boolean copy, boolean force) {
  public static final LinkOptions DETECTED = new LinkOptions(List.of(), true, false, false);
  public static final LinkOptions EXISTING = new LinkOptions(List.of(), false, false, false);
}
