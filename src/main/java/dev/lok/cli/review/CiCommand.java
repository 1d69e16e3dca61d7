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
import picocli.CommandLine.Parameters;

@Command(name = "ci", description = "Explain a pull request's failed checks from their logs.")
@Example("lok ci 123")
public final class CiCommand implements Subcommand {
  @Mixin private final OutputFlags output = new OutputFlags();

  @Parameters(paramLabel = "PR", description = "The pull request, as 123, owner/repo#123 or a URL.")
  private String pr = "";

  @Mixin private final ForgeFlag forge = new ForgeFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    return forge.addTo(new BuiltInRequest("ci")).subject(pr).run(output.report(context));
  }
}
