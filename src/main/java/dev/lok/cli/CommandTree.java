package dev.lok.cli;

import dev.lok.cli.shared.GlobalFlags;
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
  ///
  /// @param classes class names relative to this package. They are strings because class literals
  ///   would load every command at each start.
  record Group(String title, List<String> classes) {
    List<String> names() {
      return classes.stream().map(CommandTree::nameOf).toList();
    }
  }

  /// The commands that `lok --help` puts first, each with its description on one line.
  static final List<String> EVERYDAY =
      List.of("do", "ask", "review", "skill", "wave", "run", "runs", "ui", "doctor");

  static final List<Group> GROUPS =
      List.of(
          new Group(
              "Ask models",
              List.of(
                  "ask.AskCommand",
                  "ask.DebateCommand",
                  "review.ExplainCommand",
                  "ask.SpawnCommand",
                  "ask.ConductCommand",
                  "ask.TeamCommand",
                  "ask.SmartCommand",
                  "ask.SuggestCommand",
                  "eval.EvalCommand")),
          new Group(
              "Review code",
              List.of(
                  "review.ReviewCommand",
                  "review.DiffCommand",
                  "review.PrCommand",
                  "review.HuntCommand",
                  "review.AuditCommand",
                  "review.CiCommand",
                  "review.FixCommand",
                  "review.ContextCommand")),
          new Group(
              "Run workflows",
              List.of(
                  "workflow.RunCommand",
                  "workflow.ValidateCommand",
                  "workflow.WorkflowCommand",
                  "runs.RunsCommand",
                  "web.UiCommand",
                  "runs.ReportCommand",
                  "runs.UsageCommand",
                  "runs.CacheCommand",
                  "runs.MemoryCommand")),
          new Group(
              "Plan and build",
              List.of(
                  "work.DoCommand",
                  "wave.WaveCommand",
                  "wave.StatusCommand",
                  "plan.PlanCommand",
                  "plan.SpecCommand",
                  "plan.ImplementCommand",
                  "plan.ArfCommand")),
          new Group(
              "Skills and agents",
              List.of("skill.SkillCommand", "hub.HubCommand", "skill.AgentsCommand", "McpCommand")),
          new Group(
              "Set up",
              List.of(
                  "setup.DoctorCommand",
                  "setup.InitCommand",
                  "setup.ConfigCommand",
                  "setup.TrustCommand",
                  "setup.BackendsCommand",
                  "setup.RolesCommand",
                  "setup.TeamsCommand",
                  "setup.EcosystemsCommand",
                  "CompletionCommand")));

  private static final Map<String, String> CLASSES = byName();

  private CommandTree() {}

  static CommandLine whole() {
    return parser(new GlobalFlags(), CLASSES.keySet());
  }

  /// Returns the command that the line names, with its fields and `flags` set. Throws a usage error
  /// if the line is wrong.
  static CommandLine parse(List<String> arguments, GlobalFlags flags, UsageErrors errors) {
    // Reading a command's annotations takes time, so the parser has only those that the line names.
    List<String> named = CLASSES.keySet().stream().filter(arguments::contains).toList();
    CommandLine parser = parser(flags, named.isEmpty() ? CLASSES.keySet() : named);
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
    return command.getParent() == null ? CLASSES.keySet() : command.getSubcommands().keySet();
  }

  private static CommandLine parser(GlobalFlags flags, Collection<String> names) {
    var parser = new CommandLine(flags);
    names.forEach(name -> parser.addSubcommand(name, classOf(name)));
    return parser
        .registerConverter(String.class, LineCheck::unmarked)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(24);
  }

  private static Class<?> classOf(String name) {
    try {
      return Class.forName("dev.lok.cli." + CLASSES.get(name));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("CommandTree lists a missing class: " + e.getMessage(), e);
    }
  }

  private static Map<String, String> byName() {
    var commands = new LinkedHashMap<String, String>();
    for (Group group : GROUPS) {
      for (String command : group.classes()) {
        commands.put(nameOf(command), command);
      }
    }
    return commands;
  }

  /// `DiffCommand` is `diff`, and `CodeMapCommand` would be `code-map`. The name comes from the
  /// class because reading every command's annotation would slow the start.
  private static String nameOf(String command) {
    String words = command.substring(command.lastIndexOf('.') + 1);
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
