package dev.lok.cli.shared;

import dev.lok.files.SafeWrites;
import dev.lok.run.WorkspaceOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The flags that choose a run's backends, its limits, and where its result goes.
public final class OutputFlags {
  @Option(
      names = {"-b", "--backend"},
      paramLabel = "NAMES",
      order = 0,
      description = "Ask these backends instead of the default ones, for example claude,codex.")
  private List<String> backends = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      order = 9,
      description =
          "Write the result to a file. The values json, quiet and console choose an output mode instead.")
  private @Nullable String output;

  @Mixin private final RunLimitFlags run = new RunLimitFlags();

  public boolean isGiven() {
    return output != null || !backends.isEmpty() || run.dryRun() || run.detach();
  }

  public boolean dryRun() {
    return run.dryRun();
  }

  /// Applies the output mode and the choice of backends.
  public RunPresenter report(CommandContext context) {
    context.choose(WorkspaceOptions.backendNames(backends));
    return RunPresenter.of(context, run, destination(context));
  }

  private @Nullable Path destination(CommandContext context) {
    if (output == null) {
      return null;
    }
    switch (output) {
      case "json" -> context.flags().json = true;
      case "quiet" -> context.quieten();
      case "console" -> {}
      default -> {
        Path file = context.environment().resolve(output);
        SafeWrites.requireWritable(file);
        return file;
      }
    }
    return null;
  }
}
