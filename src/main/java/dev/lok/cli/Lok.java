package dev.lok.cli;

import static java.util.Objects.requireNonNullElse;

import dev.lok.console.Line;
import dev.lok.console.Streams;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import dev.lok.project.Workspace;
import dev.lok.workflow.Source;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import picocli.CommandLine;

/// Parses a command line, runs its command, and turns whatever goes wrong into a report.
public final class Lok {
  private Lok() {}

  public static ExitCode execute(
      List<String> arguments, Environment environment, Streams streams, Processes processes) {
    return execute(arguments, new GlobalFlags(), environment, streams, processes);
  }

  /// `flags` may hold values already, which those on the line replace.
  static ExitCode execute(
      List<String> arguments,
      GlobalFlags flags,
      Environment environment,
      Streams streams,
      Processes processes) {
    flags.line = arguments;
    Subcommand command =
        PlainLine.read(arguments, flags)
            .<Subcommand>map(plain -> invocation -> run(plain, invocation))
            .orElseGet(
                () ->
                    parse(
                        arguments,
                        flags,
                        new UsageErrors(() -> workflowNames(environment, processes))));
    flags.json |= flags.events;
    var invocation = new Invocation(flags, environment, streams, processes);
    try {
      return command.run(invocation);
    } catch (DiagnosticException e) {
      return invocation.fail(e);
    } catch (InterruptedException | CancellationException e) {
      return invocation.fail(Diagnostic.error("interrupted").failure());
    } catch (InvalidPathException e) {
      return invocation.fail(
          Diagnostic.error("`" + e.getInput() + "` is not a path: " + e.getReason()).refusal());
    } catch (OutOfMemoryError e) {
      return invocation.fail(
          Diagnostic.error("lok ran out of memory")
              .help("give it more, as in JDK_JAVA_OPTIONS=-Xmx8g")
              .failure());
    } catch (RuntimeException | StackOverflowError e) {
      var trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      invocation.console().debug(trace.toString());
      return invocation.fail(
          Diagnostic.error("lok has a bug: " + e)
              .help("please report it, with what --verbose prints")
              .failure());
    }
  }

  static String version() {
    return requireNonNullElse(Lok.class.getPackage().getImplementationVersion(), "unreleased");
  }

  static String nameAndVersion() {
    return "lok " + version();
  }

  private static Subcommand parse(List<String> arguments, GlobalFlags flags, UsageErrors errors) {
    try {
      CommandLine chosen = CommandTree.parse(arguments, flags, errors);
      return invocation -> dispatch(chosen, flags, invocation);
    } catch (DiagnosticException e) {
      flags.events |= flags.lineHas("--events");
      flags.json =
          flags.lineHas("--json")
              || Stream.of("--output", "-o")
                  .anyMatch(flag -> flags.lineHas(flag, "json") || flags.lineHas(flag + "=json"));
      return invocation -> invocation.fail(e);
    }
  }

  /// The workflows' names, as far as they can be told. They serve a suggestion, so all else is kept
  /// quiet.
  private static List<String> workflowNames(Environment environment, Processes processes) {
    try {
      return Workspace.open(environment, null, null, false, processes, _ -> {})
          .catalog()
          .all()
          .stream()
          .map(Source::name)
          .toList();
    } catch (DiagnosticException e) {
      return List.of();
    }
  }

  private static ExitCode run(Subcommand command, Invocation invocation)
      throws InterruptedException {
    // The offer to restore files has no place in a dry run, which writes nothing.
    if (!(command instanceof RunsUndoCommand
        || command instanceof RunsResumeCommand
        || invocation.flags().lineHas("--dry-run"))) {
      new AbandonedEdits(invocation).mention();
    }
    return command.run(invocation);
  }

  private static ExitCode dispatch(CommandLine chosen, GlobalFlags flags, Invocation invocation)
      throws InterruptedException {
    Object command = chosen.getCommand();
    if (flags.version) {
      return invocation.show(
          Json.object().with("version", version()), List.of(Line.of(nameAndVersion())));
    }
    if (command instanceof Subcommand subcommand && (!flags.help || subcommand.answersHelp())) {
      return run(subcommand, invocation);
    }
    CommandLine described = chosen.getParent() == null ? CommandTree.whole() : chosen;
    if (flags.json) {
      return invocation.show(Json.object().with("usage", Help.of(described, false)), List.of());
    }
    invocation.console().verbatim(Help.of(described, invocation.console().coloursResults()));
    return ExitCode.DONE;
  }
}
