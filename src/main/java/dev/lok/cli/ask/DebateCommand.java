package dev.lok.cli.ask;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.diagnostic.Diagnostic;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "debate",
    description = "Have several backends debate a question and reach a verdict.",
    footer = "%nWith -o FILE, the file gets the whole transcript, with the backends' names.")
@Example("lok debate \"Should this be async?\" -o debate.md")
public final class DebateCommand extends TaskCommand {
  @Option(
      names = "--rounds",
      paramLabel = "N",
      order = 1,
      description = "How many times each backend speaks, from 1 to 20. The default is 2.")
  private @Nullable Integer rounds;

  @Override
  BuiltInRequest workflow(CommandContext context, RunPresenter report) {
    if (rounds != null && (rounds < 1 || rounds > 20)) {
      throw Diagnostic.error("--rounds cannot be " + rounds)
          .help("choose from 1 to 20")
          .usageError();
    }
    return new BuiltInRequest("debate")
        .named("rounds", Objects.toString(rounds, null))
        .flag("transcript", report.file() != null)
        .needsTwoBackends();
  }
}
