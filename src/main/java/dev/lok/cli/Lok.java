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
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.InvalidPathException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/// Parses a command line, runs its command, and turns whatever goes wrong into a report.
public final class Lok {
  private static final List<String> COMMANDS =
      List.of(
          "ask",
          "diff",
          "pr",
          "hunt",
          "audit",
          "explain",
          "context",
          "fix",
          "ci",
          "debate",
          "spawn",
          "conduct",
          "suggest",
          "smart",
          "team",
          "run",
          "validate",
          "workflow",
          "runs",
          "report",
          "usage",
          "cache",
          "memory",
          "plan",
          "spec",
          "implement",
          "arf",
          "skill",
          "hub",
          "agents",
          "doctor",
          "backends",
          "roles",
          "teams",
          "ecosystems",
          "init",
          "config",
          "trust",
          "mcp",
          "completion");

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
    // Reading a command's annotations takes time, so only those that the line names are loaded.
    List<String> named = COMMANDS.stream().filter(arguments::contains).toList();
    CommandLine parser = parser(flags, named.isEmpty() ? COMMANDS : named);
    ParseResult parsed;
    try {
      parsed = parser.parseArgs(arguments.toArray(String[]::new));
    } catch (ParameterException e) {
      List<String> words = arguments.stream().takeWhile(word -> !word.equals("--")).toList();
      flags.events |= words.contains("--events");
      flags.json = flags.events || words.contains("--json");
      return new Invocation(flags, environment, streams, processes)
          .fail(UsageErrors.describe(e, COMMANDS).refusal());
    }
    flags.json |= flags.events;
    var invocation = new Invocation(flags, environment, streams, processes);
    try {
      return dispatch(parsed.asCommandLineList().getLast(), flags, invocation);
    } catch (DiagnosticException e) {
      return invocation.fail(e);
    } catch (InterruptedException e) {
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

  /// With every command.
  static CommandLine tree() {
    return parser(new GlobalFlags(), COMMANDS);
  }

  private static ExitCode dispatch(CommandLine chosen, GlobalFlags flags, Invocation invocation)
      throws InterruptedException {
    Object command = chosen.getCommand();
    if (flags.version) {
      return invocation.show(
          Json.object().with("version", version()), List.of(Line.of("lok " + version())));
    }
    if (command instanceof Subcommand subcommand && (!flags.help || subcommand.answersHelp())) {
      if (!(subcommand instanceof RunsUndoCommand || subcommand instanceof RunsResumeCommand)) {
        new AbandonedEdits(invocation).mention();
      }
      return subcommand.run(invocation);
    }
    CommandLine described = chosen.getParent() == null ? tree() : chosen;
    if (flags.json) {
      return invocation.show(Json.object().with("usage", Help.of(described, false)), List.of());
    }
    invocation.console().verbatim(Help.of(described, invocation.console().coloursResults()));
    return ExitCode.DONE;
  }

  private static CommandLine parser(GlobalFlags flags, List<String> commands) {
    var parser = new CommandLine(flags);
    commands.forEach(name -> parser.addSubcommand(name, command(name)));
    return parser
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(24);
  }

  private static Object command(String name) {
    return switch (name) {
      case "ask" -> new AskCommand();
      case "diff" -> new ReviewCommand.Diff();
      case "pr" -> new ReviewCommand.PullRequest();
      case "hunt" -> new ReviewCommand.Hunt();
      case "audit" -> new ReviewCommand.Audit();
      case "explain" -> new AdviceCommand.Explain();
      case "context" -> new ContextCommand();
      case "fix" -> new AdviceCommand.Fix();
      case "ci" -> new AdviceCommand.Ci();
      case "debate" -> new PanelCommand.Debate();
      case "spawn" -> new PanelCommand.Spawn();
      case "conduct" -> new PanelCommand.Conduct();
      case "suggest" -> new SuggestCommand();
      case "smart" -> new PanelCommand.Smart();
      case "team" -> new PanelCommand.Team();
      case "run" -> new RunCommand();
      case "validate" -> new ValidateCommand();
      case "workflow" -> new WorkflowCommand();
      case "runs" -> new RunsCommand();
      case "report" -> new ReportCommand();
      case "usage" -> new UsageCommand();
      case "cache" -> new CacheCommand();
      case "memory" -> new MemoryCommand();
      case "plan" -> new StageCommand.Planning();
      case "spec" -> new StageCommand.Specifying();
      case "implement" -> new StageCommand.Implementing();
      case "arf" -> new ArfCommand();
      case "skill" -> new SkillCommand();
      case "hub" -> new HubCommand();
      case "agents" -> new AgentsCommand();
      case "doctor" -> new DoctorCommand();
      case "backends" -> new BackendsCommand();
      case "roles" -> new RolesCommand();
      case "teams" -> new TeamsCommand();
      case "ecosystems" -> new EcosystemsCommand();
      case "init" -> new InitCommand();
      case "config" -> new ConfigCommand();
      case "completion" -> new CompletionCommand();
      case "mcp" -> new McpCommand();
      case "trust" -> new TrustCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }
}
