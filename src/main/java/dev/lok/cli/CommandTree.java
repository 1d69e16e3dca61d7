package dev.lok.cli;

import dev.lok.cli.ask.AskCommand;
import dev.lok.cli.ask.PanelCommand;
import dev.lok.cli.ask.SuggestCommand;
import dev.lok.cli.hub.HubCommand;
import dev.lok.cli.plan.ArfCommand;
import dev.lok.cli.plan.StageCommand;
import dev.lok.cli.review.AdviceCommand;
import dev.lok.cli.review.ContextCommand;
import dev.lok.cli.review.ReviewCommand;
import dev.lok.cli.runs.CacheCommand;
import dev.lok.cli.runs.MemoryCommand;
import dev.lok.cli.runs.ReportCommand;
import dev.lok.cli.runs.RunsCommand;
import dev.lok.cli.runs.UsageCommand;
import dev.lok.cli.setup.BackendsCommand;
import dev.lok.cli.setup.ConfigCommand;
import dev.lok.cli.setup.DoctorCommand;
import dev.lok.cli.setup.EcosystemsCommand;
import dev.lok.cli.setup.InitCommand;
import dev.lok.cli.setup.RolesCommand;
import dev.lok.cli.setup.TeamsCommand;
import dev.lok.cli.setup.TrustCommand;
import dev.lok.cli.shared.GlobalFlags;
import dev.lok.cli.skill.AgentsCommand;
import dev.lok.cli.skill.SkillCommand;
import dev.lok.cli.workflow.RunCommand;
import dev.lok.cli.workflow.ValidateCommand;
import dev.lok.cli.workflow.WorkflowCommand;
import java.util.Collection;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/// The commands, as picocli knows them.
final class CommandTree {
  static final List<String> NAMES =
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

  private CommandTree() {}

  static CommandLine whole() {
    return parser(new GlobalFlags(), NAMES);
  }

  /// The command that a line names, with its fields and `flags` set. Refuses a wrong line.
  static CommandLine parse(List<String> arguments, GlobalFlags flags, UsageErrors errors) {
    // Reading a command's annotations takes time, so the parser has only those that the line names.
    List<String> named = NAMES.stream().filter(arguments::contains).toList();
    CommandLine parser = parser(flags, named.isEmpty() ? NAMES : named);
    try {
      return parser
          .parseArgs(LineCheck.of(arguments, parser, errors).toArray(String[]::new))
          .asCommandLineList()
          .getLast();
    } catch (ParameterException e) {
      throw errors.describe(e);
    }
  }

  /// The names of the commands right below this one, whether or not its parser has them.
  static Collection<String> namesBelow(CommandLine command) {
    return command.getParent() == null ? NAMES : command.getSubcommands().keySet();
  }

  private static CommandLine parser(GlobalFlags flags, List<String> commands) {
    var parser = new CommandLine(flags);
    commands.forEach(name -> parser.addSubcommand(name, command(name)));
    return parser
        .registerConverter(String.class, LineCheck::unmarked)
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
