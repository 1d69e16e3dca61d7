package dev.lok.cli.shared;

import dev.lok.diagnostic.TypoSuggester;
import dev.lok.forge.Forge;
import picocli.CommandLine.Option;

/// The flag that names the forge when lok cannot tell it from the git remote.
public final class ForgeFlag {
  @Option(
      names = "--issue-backend",
      paramLabel = "FORGE",
      order = 7,
      description = "Where issues are: github, gitlab, or auto, which looks at the git remote.")
  private String name = "auto";

  public Forge.Brand brand() {
    return TypoSuggester.choice("--issue-backend", name, Forge.Brand.class);
  }

  public BuiltInRequest addTo(BuiltInRequest call) {
    return call.named("forge", brand() == Forge.Brand.AUTO ? null : name);
  }
}
