package dev.lok.cli.ask;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.OutputFlags;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// The commands that put several models to one task. Each runs the workflow of its name.
public abstract class PanelCommand implements Subcommand {
  @Parameters(paramLabel = "TEXT", arity = "1..*", description = "The question, or the task.")
  private List<String> words = new ArrayList<>();

  @Mixin private final OutputFlags output = new OutputFlags();

  abstract BuiltInRequest workflow(CommandContext context, RunPresenter report);

  @Override
  public final ExitCode run(CommandContext context) throws InterruptedException {
    String text = String.join(" ", words);
    if (text.isBlank()) {
      throw Diagnostic.error("there is nothing to ask")
          .help("write the question or the task")
          .usageError();
    }
    RunPresenter report = output.report(context);
    return workflow(context, report).subject(text).run(report);
  }

  @Command(
      name = "debate",
      description = "Have the backends argue a question, and reach a verdict.",
      footer = "%nWith -o FILE, the file gets the whole transcript, with names.")
  public static final class Debate extends PanelCommand {
    @Option(
        names = "--rounds",
        paramLabel = "N",
        order = 1,
        description = "How often each side speaks. By default 2.")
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

  @Command(
      name = "spawn",
      description = "Split a task, work on the parts side by side, and join them.")
  public static final class Spawn extends PanelCommand {
    @Option(
        names = {"-a", "--agent"},
        paramLabel = "NAME:TEXT",
        order = 1,
        description = "Name a part yourself. May be repeated.")
    private List<String> agents = new ArrayList<>();

    @Override
    BuiltInRequest workflow(CommandContext context, RunPresenter report) {
      return new BuiltInRequest("spawn")
          .named(
              "parts", agents.isEmpty() ? null : JsonText.compact(Json.array(agents, Spawn::part)));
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

  @Command(
      name = "conduct",
      description = "Have one backend delegate a task to the others, over several rounds.")
  public static final class Conduct extends PanelCommand {
    @Option(
        names = "--conductor",
        paramLabel = "NAME",
        order = 1,
        description = "The backend that conducts. By default the first.")
    private @Nullable String conductor;

    @Override
    BuiltInRequest workflow(CommandContext context, RunPresenter report) {
      if (conductor != null) {
        context.choose(
            Stream.concat(
                    Stream.of(conductor),
                    context.workspace().forTask("conduct").backends().usable().stream())
                .distinct()
                .toList());
      }
      return new BuiltInRequest("conduct");
    }
  }

  @Command(name = "smart", description = "Ask the backend that `suggest` names.")
  public static final class Smart extends PanelCommand {
    @Override
    BuiltInRequest workflow(CommandContext context, RunPresenter report) {
      return new BuiltInRequest("smart");
    }
  }

  @Command(
      name = "team",
      description = "Give a task to the backend that fits it, with the others behind it.")
  public static final class Team extends PanelCommand {
    @Option(
        names = "--debate",
        order = 1,
        description = "Have the others criticise the answer, and the first revise it.")
    private boolean debate;

    @Override
    BuiltInRequest workflow(CommandContext context, RunPresenter report) {
      return debate
          ? new BuiltInRequest("team").flag("debate", true).needsTwoBackends()
          : new BuiltInRequest("team");
    }
  }
}
