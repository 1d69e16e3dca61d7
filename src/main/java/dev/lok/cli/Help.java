package dev.lok.cli;

import static java.util.Objects.requireNonNull;

import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.TextWidth;
import dev.lok.files.Resources;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/// Renders the pages of `--help`. The build stores each page, because reading the commands'
/// annotations takes longer than the rest of the start.
final class Help {
  private static final int TITLE_WIDTH = 20;
  private static final int NAMES_WIDTH = 58;

  private Help() {}

  /// Whether the line may ask for a stored page.
  static boolean isAskedFor(List<String> arguments) {
    return !arguments.isEmpty()
        && (arguments.getFirst().equals("help")
            || List.of("--help", "-h", "--version").contains(arguments.getLast()));
  }

  /// The stored page, if the line asks for one and for nothing else.
  static Optional<String> stored(List<String> arguments, boolean colour) {
    if (arguments.getLast().equals("--version")) {
      return Optional.of(CommandDispatcher.nameAndVersion() + "\n")
          .filter(_ -> arguments.size() == 1);
    }
    List<String> path =
        arguments.getFirst().equals("help")
            ? arguments.subList(1, arguments.size())
            : arguments.subList(0, arguments.size() - 1);
    return Resources.generated(fileOf(path, colour));
  }

  static String fileOf(List<String> path, boolean colour) {
    return "cli/pages/lok " + String.join(" ", path) + (colour ? ".ansi" : ".txt");
  }

  static String of(CommandLine command, boolean colour) {
    UsageMessageSpec usage =
        command
            .getCommandSpec()
            .usageMessage()
            .abbreviateSynopsis(true)
            .sortOptions(false)
            .synopsisSubcommandLabel(
                command.getCommand() instanceof Subcommand ? "[COMMAND]" : "COMMAND")
            .parameterListHeading("%n")
            .optionListHeading("%nOptions:%n")
            .commandListHeading("%nCommands:%n");
    var keys = new ArrayList<>(usage.sectionKeys());
    List<String> commands =
        List.of(
            UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING,
            UsageMessageSpec.SECTION_KEY_COMMAND_LIST);
    keys.removeAll(commands);
    if (command.getParent() == null) {
      usage.sectionMap().put("extra", Help::overview);
    } else {
      keys.addAll(keys.indexOf(UsageMessageSpec.SECTION_KEY_OPTION_LIST_HEADING), commands);
      usage.sectionMap().put("extra", _ -> "\n  $ " + example(command) + "\n");
    }
    keys.add(keys.indexOf(UsageMessageSpec.SECTION_KEY_DESCRIPTION) + 1, "extra");
    usage.sectionKeys(keys);
    return command.getUsageMessage(colour ? Ansi.ON : Ansi.OFF);
  }

  /// The command's [Example]. A class that is listed twice, as `run` and `workflow run` are, shows
  /// the path that was asked for.
  static String example(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    Class<?> type = spec.userObject().getClass();
    String line =
        requireNonNull(type.getAnnotation(Example.class), type + " needs an @Example").value();
    return line.startsWith(spec.qualifiedName())
        ? line
        : line.replaceFirst("^lok " + spec.name(), spec.qualifiedName());
  }

  /// Maps words that people type, such as `rm`, to the command or flag that they probably mean.
  static Map<String, String> otherWords() {
    var words = new LinkedHashMap<String, String>();
    TomlText.data("cli/help.toml")
        .get("other_words")
        .fields()
        .forEach((word, name) -> words.put(word, name.string()));
    return words;
  }

  /// The words that name a command, after `lok`.
  static List<String> pathOf(CommandLine command) {
    return Stream.of(command.getCommandSpec().qualifiedName().split(" ")).skip(1).toList();
  }

  /// Returns the command and all of its subcommands, at any depth.
  static Stream<CommandLine> all(CommandLine top) {
    return Stream.concat(
        Stream.of(top), top.getSubcommands().values().stream().distinct().flatMap(Help::all));
  }

  /// Describes the everyday commands, and only names the others, so that the page is short.
  private static String overview(CommandLine.Help help) {
    var everyday = new LinkedHashMap<String, CommandLine.Help>();
    for (String name : CommandTree.EVERYDAY) {
      everyday.put(name, requireNonNull(help.subcommands().get(name), name));
    }
    var text = new StringBuilder("\nEveryday commands:\n" + help.commandList(everyday));
    text.append("\nMore commands:\n");
    for (CommandTree.Group group : CommandTree.GROUPS) {
      List<String> others =
          group.names().stream().filter(name -> !everyday.containsKey(name)).toList();
      String title = group.title() + ":";
      for (String row : TextWidth.wrap(String.join(", ", others), NAMES_WIDTH)) {
        text.append("  ").append(title).repeat(' ', TITLE_WIDTH - title.length());
        text.append(row.strip()).append('\n');
        title = "";
      }
    }
    return text.toString();
  }
}
