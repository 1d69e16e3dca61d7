package dev.lok.cli.shared;

import dev.lok.console.CapturedStreams;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.engine.event.Event;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.run.RunEnding;
import dev.lok.run.RunOutcome;
import dev.lok.run.RunPreview;
import dev.lok.run.RunRequest;
import dev.lok.run.RunService;
import dev.lok.run.detach.BackgroundProcess;
import dev.lok.run.detach.ForegroundLink;
import dev.lok.run.detach.Handover;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/// Hands a command with `--detach` to a background process, and prints the run's id.
record Detacher(CommandContext context) {
  /// @param admitted the run, which has passed every check that needs the user
  ExitCode detach(RunPreview admitted, RunRequest request) throws InterruptedException {
    if (context.flags().agent != null) {
      throw Diagnostic.error("an agent cannot use --detach over MCP")
          .help("leave it out; a call that takes long goes on while the agent waits for it")
          .usageError();
    }
    Json recipe = admitted.prepared().recipe();
    Stream.of(
            recipe.get("file").string(),
            recipe.get("stub").string(),
            Objects.toString(request.output()),
            Objects.toString(request.workspace().config()),
            Objects.toString(request.review().baseline()))
        .forEach(Detacher::refuseStream);
    var handover =
        new Handover(
            context.flags().line, context.outer(), recipe, admitted.earlierRun(), Map.of());
    return switch (BackgroundProcess.start(handover)) {
      case BackgroundProcess.Started(String run) -> show(run);
      case BackgroundProcess.Refused refused -> {
        context.replay(refused.printed());
        yield refused.exitCode();
      }
    };
  }

  private ExitCode show(String run) {
    ExitCode code = context.show(Json.object().with("run", run), List.of(Line.of(run)));
    if (context.console().showsResults()) {
      context.console().status(Line.of(Style.ACCENT, "follow:").add(" lok runs logs -f " + run));
    }
    return code;
  }

  private static void refuseStream(String path) {
    if (path.matches("/dev/(std(in|out|err)|tty|fd/.*)|/proc/self/fd/.*")) {
      throw Diagnostic.error("a detached run cannot use " + path)
          .help("name an ordinary file, or leave out --detach")
          .usageError();
    }
  }

  /// Listens to a run in the background process. It reports the start to the foreground, and keeps
  /// the warnings, the notices and the result for `lok runs wait`. The run's log has the rest.
  static final class Progress extends RunProgress {
    private final ForegroundLink foreground;
    private final CommandContext context;
    private final CapturedStreams captured;

    private Progress(ForegroundLink foreground, CommandContext context, CapturedStreams captured) {
      super(context);
      this.foreground = foreground;
      this.context = context;
      this.captured = captured;
    }

    static Progress of(ForegroundLink foreground, CommandContext command) {
      // `lok runs wait` decides for itself whether to print JSON, and whether it is in a CI job.
      var flags = new GlobalFlags();
      flags.quiet = command.console().verbosity() == Console.Verbosity.QUIET;
      Environment environment = command.environment();
      var variables = new HashMap<>(environment.variables());
      variables.remove("GITHUB_ACTIONS");
      var captured = new CapturedStreams();
      return new Progress(
          foreground,
          new CommandContext(
              flags,
              new Environment(environment.directory(), variables, environment.clock()),
              captured.streams(),
              command.processes()),
          captured);
    }

    @Override
    public void accept(Event event) {
      if (event instanceof Event.RunStarted started) {
        foreground.started(started.id());
      } else if (event instanceof Event.Remark remark && remark.isWarning()) {
        super.accept(event);
      }
    }

    /// Returns the same service, with its warnings kept too.
    RunService keepingWarnings(RunService runs) {
      return new RunService(
          runs.environment(),
          runs.processes(),
          context.console()::report,
          runs.reviewAsText(),
          runs.skills(),
          runs.verdicts());
    }

    @Override
    public RunEnding.Printed printedLater(RunOutcome outcome) {
      new RunResultPrinter(context, outcome).print();
      return new RunEnding.Printed(captured.out(), captured.err());
    }
  }
}
