package dev.lok.cli.library;

import dev.lok.skill.LinkOptions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/// Which agents get a skill, and how.
public final class LinkFlags {
  @Option(
      names = {"-a", "--agent"},
      paramLabel = "IDS",
      order = 20,
      description = "Link into these agents, and not into those detected. See `lok agents`.")
  private List<String> agents = new ArrayList<>();

  @Option(names = "--copy", order = 21, description = "Give agents copies, and not links.")
  private boolean copy;

  public LinkOptions reach(boolean force) {
    return new LinkOptions(agents, true, copy, force);
  }
}
