package dev.lok.cli.review;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.ForgeFlag;
import dev.lok.cli.shared.OutputFlags;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "fix", description = "Read an issue, and propose a fix.")
@Example("lok fix 42")
public final class FixCommand implements Subcommand {
  @Mixin private final OutputFlags output = new OutputFlags();

  @Parameters(paramLabel = "ISSUE", description = "The issue, as 123, owner/repo#123 or a URL.")
  private String issue = "";

  @Option(
      names = "--comment",
      order = 1,
      description = "Post the proposal as a comment on the issue, or update lok's earlier comment.")
  private boolean comment;

  @Mixin private final ForgeFlag forge = new ForgeFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    return forge
        .addTo(new BuiltInRequest("fix"))
        .named("comment", comment ? null : "false")
        .subject(issue)
        .run(output.report(context));
  }
}
