package dev.lok.cli.ask;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "spawn",
    description = "Split a task into parts, work on them in parallel, and combine the results.")
@Example(
    "lok spawn \"Design a billing service\" --agent \"api:The endpoints\" --agent \"db:The tables\"")
public final class SpawnCommand extends TaskCommand {
  @Option(
      names = {"-a", "--agent"},
      paramLabel = "NAME:TEXT",
      order = 1,
      description = "Define one part yourself, as a name and a description. May be repeated.")
  private List<String> agents = new ArrayList<>();

  @Override
  BuiltInRequest workflow(CommandContext context, RunPresenter report) {
    return new BuiltInRequest("spawn")
        .named(
            "parts",
            agents.isEmpty() ? null : JsonText.compact(Json.array(agents, SpawnCommand::part)));
  }

  private static Json part(String written) {
    String[] halves = written.split(":", 2);
    if (halves.length < 2 || halves[0].isBlank() || halves[1].isBlank()) {
      throw Diagnostic.error("--agent cannot be `" + written + "`")
          .help("write --agent \"api:Design the endpoints\"")
          .usageError();
    }
    return Json.object().with("name", halves[0].strip()).with("description", halves[1].strip());
  }
}
