package dev.lok.cli.library;

import dev.lok.config.Hub;
import dev.lok.diagnostic.TypoSuggester;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The `--push-mode` flag, which chooses between a pull request and a direct push to a hub.
public final class PushFlag {
  @Option(
      names = "--push-mode",
      paramLabel = "MODE",
      order = 2,
      description =
          "How to send changes: `pr` opens a pull request, and `direct` pushes to the default branch.")
  private @Nullable String word;

  public Hub.@Nullable PushMode mode() {
    return word == null ? null : TypoSuggester.choice("--push-mode", word, Hub.PushMode.class);
  }
}
