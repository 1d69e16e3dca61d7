package dev.lok.cli;

import dev.lok.cli.ask.AskCommand;
import dev.lok.cli.ask.ConductCommand;
import dev.lok.cli.ask.DebateCommand;
import dev.lok.cli.ask.SmartCommand;
import dev.lok.cli.ask.SpawnCommand;
import dev.lok.cli.ask.SuggestCommand;
import dev.lok.cli.ask.TeamCommand;
import dev.lok.cli.hub.HubCommand;
import dev.lok.cli.plan.ArfCommand;
import dev.lok.cli.plan.ImplementCommand;
import dev.lok.cli.plan.PlanCommand;
import dev.lok.cli.plan.SpecCommand;
import dev.lok.cli.review.AuditCommand;
import dev.lok.cli.review.CiCommand;
import dev.lok.cli.review.ContextCommand;
import dev.lok.cli.review.DiffCommand;
import dev.lok.cli.review.ExplainCommand;
import dev.lok.cli.review.FixCommand;
import dev.lok.cli.review.HuntCommand;
import dev.lok.cli.review.PrCommand;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/// Lists lok's top-level commands, and builds picocli's parser from them.
///
/// To add a top-level command, add its class to [#GROUPS]. A command such as `skill add` goes into
/// the `subcommands` of its parent's annotation instead.
final class CommandTree {
  /// The commands under one heading of `lok --help`.
  record Group(String title, List<Class<?>> commands) {
    List<String> names() {
      return commands.stream().map(CommandTree::nameOf).toList();
    }
  }

  static final List<Group> GROUPS =
      List.of(
          new Group(
              "Ask models",
              List.of(
                  AskCommand.class,
                  DebateCommand.class,
                  ExplainCommand.class,
                  SpawnCommand.class,
                  ConductCommand.class,
                  TeamCommand.class,
                  SmartCommand.class,
                  SuggestCommand.class)),
          new Group(
              "Review code",
              List.of(
                  DiffCommand.class,
                  PrCommand.class,
                  HuntCommand.class,
                  AuditCommand.class,
                  CiCommand.class,
                  FixCommand.class,
                  ContextCommand.class)),
          new Group(
              "Run workflows",
              List.of(
                  RunCommand.class,
                  ValidateCommand.class,
                  WorkflowCommand.class,
                  RunsCommand.class,
                  ReportCommand.class,
                  UsageCommand.class,
                  CacheCommand.class,
                  MemoryCommand.class)),
          new Group(
              "Plan and build",
              List.of(
                  PlanCommand.class, SpecCommand.class, ImplementCommand.class, ArfCommand.class)),
          new Group(
              "Skills and agents",
              List.of(SkillCommand.class, HubCommand.class, AgentsCommand.class, McpCommand.class)),
          new Group(
              "Set up",
              List.of(
                  DoctorCommand.class,
                  InitCommand.class,
                  ConfigCommand.class,
                  TrustCommand.class,
                  BackendsCommand.class,
                  RolesCommand.class,
                  TeamsCommand.class,
                  EcosystemsCommand.class,
                  CompletionCommand.class)));

  private static final Map<String, Class<?>> COMMANDS = byName();

  private CommandTree() {}

  static CommandLine whole() {
    return parser(new GlobalFlags(), COMMANDS.keySet());
  }

  /// Returns the command that the line names, with its fields and `flags` set. Throws a usage error
  /// if the line is wrong.
  static CommandLine parse(List<String> arguments, GlobalFlags flags, UsageErrors errors) {
    // Reading a command's annotations takes time, so the parser has only those that the line names.
    List<String> named = COMMANDS.keySet().stream().filter(arguments::contains).toList();
    CommandLine parser = parser(flags, named.isEmpty() ? COMMANDS.keySet() : named);
    try {
      return parser
          .parseArgs(LineCheck.of(arguments, parser, errors).toArray(String[]::new))
          .asCommandLineList()
          .getLast();
    } catch (ParameterException e) {
      throw errors.describe(e);
    }
  }

  /// The names of a command's direct subcommands, including those that [#parse] left out.
  static Collection<String> namesBelow(CommandLine command) {
    return command.getParent() == null ? COMMANDS.keySet() : command.getSubcommands().keySet();
  }

  private static CommandLine parser(GlobalFlags flags, Collection<String> names) {
    var parser = new CommandLine(flags);
    names.forEach(name -> parser.addSubcommand(name, COMMANDS.get(name)));
    return parser
        .registerConverter(String.class, LineCheck::unmarked)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(24);
  }

  private static Map<String, Class<?>> byName() {
    var commands = new LinkedHashMap<String, Class<?>>();
    for (Group group : GROUPS) {
      for (Class<?> command : group.commands()) {
        commands.put(nameOf(command), command);
      }
    }
    return commands;
  }

  /// `DiffCommand` is `diff`, and `CodeMapCommand` would be `code-map`. The name comes from the
  /// class because reading every command's annotation would slow the start.
  private static String nameOf(Class<?> command) {
    String words = command.getSimpleName();
    var name = new StringBuilder();
    for (int i = 0; i < words.length() - "Command".length(); i++) {
      char letter = words.charAt(i);
      if (i > 0 && Character.isUpperCase(letter)) {
        name.append('-');
      }
      name.append(Character.toLowerCase(letter));
    }
    return name.toString();
  }
}
