package dev.lok.cli.shared;

import dev.lok.json.Json;
import dev.lok.run.ReviewGate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The flags that choose how findings are written, and which of them fail the run.
public final class ReviewFlags {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 11,
      description = "Write findings as text (the default), markdown, sarif or github.")
  private @Nullable String format;

  @Option(
      names = "--fail-on",
      paramLabel = "SEVERITY",
      order = 12,
      description =
          "Exit 3 if a finding that matches the code is at least this severe: critical, important, minor or nitpick.")
  private @Nullable String failOn;

  @Option(
      names = "--baseline",
      paramLabel = "FILE",
      order = 13,
      description = "Hide the findings of this earlier review, in any format.")
  private @Nullable String baseline;

  public ReviewGate gate(CommandContext context) {
    return ReviewGate.fromJson(
        Json.object()
            .with("format", format)
            .with("fail_on", failOn)
            .with(
                "baseline",
                baseline == null ? null : context.environment().resolve(baseline).toString()));
  }
}
