package dev.lok.cli;

import static java.util.Objects.requireNonNullElse;

import dev.lok.cli.runs.RunsResumeCommand;
import dev.lok.cli.runs.RunsUndoCommand;
import dev.lok.cli.shared.AbandonedEdits;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.GlobalFlags;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.startup.FastArgumentParser;
import dev.lok.console.LibraryLogging;
import dev.lok.console.Line;
import dev.lok.console.Streams;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Failures;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.project.Workspace;
import dev.lok.workflow.WorkflowSource;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/// Parses a command line, runs its command, and turns whatever goes wrong into a report.
public final class CommandDispatcher {
  private CommandDispatcher() {}

  public static ExitCode execute(
      List<String> arguments, Environment environment, Streams streams, ProcessRunner processes) {
    return execute(arguments, new GlobalFlags(), environment, streams, processes);
  }

  /// `flags` may already hold values. A flag on the command line replaces its value.
  static ExitCode execute(
      List<String> arguments,
      GlobalFlags flags,
      Environment environment,
      Streams streams,
      ProcessRunner processes) {
    flags.line = arguments;
    Subcommand command =
        FastArgumentParser.read(arguments, flags)
            .<Subcommand>map(plain -> context -> run(plain, context))
            .orElseGet(
                () ->
                    parse(
                        arguments,
                        flags,
                        new UsageErrors(() -> workflowNames(environment, processes))));
    flags.json |= flags.events;
    if (flags.verbose) {
      LibraryLogging.enable();
    }
    var context = new CommandContext(flags, environment, streams, processes);
    return Failures.recover(
        () -> command.run(context), context::fail, text -> context.console().debug(text));
  }

  static String version() {
    return requireNonNullElse(
        CommandDispatcher.class.getPackage().getImplementationVersion(), "unreleased");
  }

  static String nameAndVersion() {
    return "lok " + version();
  }

  private static Subcommand parse(List<String> arguments, GlobalFlags flags, UsageErrors errors) {
    try {
      CommandLine chosen = CommandTree.parse(arguments, flags, errors);
      return context -> dispatch(chosen, flags, context);
    } catch (DiagnosticException e) {
      flags.events |= flags.lineHas("--events");
      flags.json =
          flags.lineHas("--json")
              || Stream.of("--output", "-o")
                  .anyMatch(flag -> flags.lineHas(flag, "json") || flags.lineHas(flag + "=json"));
      return context -> context.fail(e);
    }
  }

  /// Returns the workflows' names for a "did you mean" hint. A broken project gives no names and no
  /// messages, because the user's real problem is the command line.
  private static List<String> workflowNames(Environment environment, ProcessRunner processes) {
    try {
      return Workspace.open(environment, null, null, false, processes, _ -> {})
          .catalog()
          .all()
          .stream()
          .map(WorkflowSource::name)
          .toList();
    } catch (DiagnosticException e) {
      return List.of();
    }
  }

  private static ExitCode run(Subcommand command, CommandContext context)
      throws InterruptedException {
    // lok does not offer to restore abandoned edits in a dry run, which must write nothing, or in
    // the two commands that deal with those edits themselves.
    if (!(command instanceof RunsUndoCommand
        || command instanceof RunsResumeCommand
        || context.flags().lineHas("--dry-run"))) {
      new AbandonedEdits(context).mention();
    }
    return command.run(context);
  }

  private static ExitCode dispatch(CommandLine chosen, GlobalFlags flags, CommandContext context)
      throws InterruptedException {
    Object command = chosen.getCommand();
    if (flags.version) {
      return context.show(
          Json.object().with("version", version()), List.of(Line.of(nameAndVersion())));
    }
    if (command instanceof Subcommand subcommand && (!flags.help || subcommand.answersHelp())) {
      return run(subcommand, context);
    }
    CommandLine described = chosen.getParent() == null ? CommandTree.whole() : chosen;
    if (flags.json) {
      return context.show(Json.object().with("usage", Help.of(described, false)), List.of());
    }
    context.console().verbatim(Help.of(described, context.console().coloursResults()));
    return ExitCode.DONE;
  }
}
