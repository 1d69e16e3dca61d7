package dev.lok.cli.library;

import dev.lok.skill.LinkOptions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/// The flags that choose which agents get a skill, and whether as a link or a copy.
public final class LinkFlags {
  @Option(
      names = {"-a", "--agent"},
      paramLabel = "IDS",
      order = 20,
      description = "Link skills into these agents instead of the detected ones. See `lok agents`.")
  private List<String> agents = new ArrayList<>();

  @Option(
      names = "--copy",
      order = 21,
      description = "Give agents copies instead of symbolic links.")
  private boolean copy;

  public LinkOptions options(boolean force) {
    return new LinkOptions(agents, true, copy, force);
  }
}
