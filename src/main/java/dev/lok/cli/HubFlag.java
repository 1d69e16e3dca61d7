package dev.lok.cli;

import dev.lok.hub.Hubs;
import dev.lok.skill.Library;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/// Chooses among the hubs.
final class HubFlag {
  @Option(
      names = "--hub",
      paramLabel = "NAME",
      split = ",",
      order = 10,
      description = "Use this hub alone.")
  private List<String> names = new ArrayList<>();

  boolean isGiven() {
    return !names.isEmpty();
  }

  Hubs open(Invocation invocation, Library library, boolean writes) {
    return new Consent(invocation).hubs(library, names, writes);
  }
}
