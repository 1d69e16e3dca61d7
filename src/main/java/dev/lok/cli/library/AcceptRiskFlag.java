package dev.lok.cli.library;

import picocli.CommandLine.Option;

/// The `--accept-risk` flag, which overrides the security scan for one command.
public final class AcceptRiskFlag {
  @Option(
      names = "--accept-risk",
      order = 6,
      description = "Continue even if the security scan finds something critical.")
  private boolean accepted;

  public boolean isAccepted() {
    return accepted;
  }
}
