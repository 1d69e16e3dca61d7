package dev.lok.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.startup.CompletionTable;
import dev.lok.cli.startup.FastParserTable;
import dev.lok.json.JsonText;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/// Generates the stored help pages, the man pages and the fast parser's tables during the build.
public final class HelpGenerator {
  private HelpGenerator() {}

  /// The pages of `--help`, each command's [FastParserTable] and the [CompletionTable], by their
  /// names among lok's resources.
  public static Map<String, String> resources() {
    var files = new TreeMap<String, String>();
    files.put(CompletionTable.FILE, JsonText.compact(CompletionTable.of(CommandTree.whole())));
    for (CommandLine command : Help.all(CommandTree.whole()).toList()) {
      List<String> path = Help.pathOf(command);
      FastParserTable.of(command)
          .ifPresent(table -> files.put(FastParserTable.fileOf(path), JsonText.compact(table)));
    }
    for (boolean colour : List.of(false, true)) {
      Help.all(CommandTree.whole())
          .forEach(
              command ->
                  files.put(Help.fileOf(Help.pathOf(command), colour), Help.of(command, colour)));
    }
    return files;
  }

  /// A man page for each command, by file name.
  public static Map<String, String> manPages() {
    return Help.all(CommandTree.whole())
        .collect(toMap(command -> name(command) + ".1", HelpGenerator::page));
  }

  private static String page(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    var page = new StringBuilder(".TH " + name(command).toUpperCase(Locale.ROOT) + " 1 \"\" lok\n");
    page.append(".SH NAME\n").append(roff(name(command) + " - " + summary(command)));
    page.append(".SH SYNOPSIS\n").append(roff(synopsis(command)));
    section(
        page,
        "ARGUMENTS",
        spec.positionalParameters().stream()
            .map(each -> entry(each.paramLabel(), String.join(" ", each.description()))));
    section(
        page,
        "COMMANDS",
        command.getSubcommands().values().stream()
            .distinct()
            .map(each -> entry(name(each) + "(1)", summary(each))));
    section(
        page,
        "OPTIONS",
        ownOptions(command)
            .map(option -> entry(label(option), String.join(" ", option.description()))));
    if (command.getParent() != null) {
      page.append(".SH EXAMPLE\n")
          .append(roff(Help.example(command)))
          .append(".SH SEE ALSO\nlok(1), for the global options\n");
    }
    return page.toString();
  }

  /// A line such as `lok skill show [OPTIONS] NAME [FILE]`.
  static String synopsis(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    var line = new StringBuilder(spec.qualifiedName() + " [OPTIONS]");
    for (PositionalParamSpec argument : spec.positionalParameters()) {
      String label = argument.paramLabel();
      line.append(' ').append(argument.arity().min() == 0 ? "[" + label + "]" : label);
      line.append(argument.isMultiValue() ? "..." : "");
    }
    if (!command.getSubcommands().isEmpty()) {
      line.append(command.getCommand() instanceof Subcommand ? " [COMMAND]" : " COMMAND");
    }
    return line.toString();
  }

  /// The command's options in the order of its help, without the global ones that it inherits.
  static Stream<OptionSpec> ownOptions(CommandLine command) {
    return command.getCommandSpec().options().stream()
        .filter(option -> !option.inherited())
        .sorted(Comparator.comparingInt(OptionSpec::order));
  }

  /// An option's names and its value, such as `-o, --output FILE`.
  static String label(OptionSpec option) {
    return String.join(", ", option.names())
        + (option.arity().max() == 0
            ? ""
            : option.arity().min() == 0
                ? "[=" + option.paramLabel() + "]"
                : " " + option.paramLabel());
  }

  private static void section(StringBuilder page, String title, Stream<String> entries) {
    String text = entries.collect(joining());
    page.append(text.isEmpty() ? "" : ".SH " + title + "\n" + text);
  }

  private static String entry(String term, String text) {
    return ".TP\n.B\n" + roff(term) + roff(text);
  }

  private static String roff(String text) {
    return "\\&"
        + text.replace("\\", "\\e").replace("-", "\\-").replace("`", "\\(ga").replace('\n', ' ')
        + "\n";
  }

  private static String name(CommandLine command) {
    return command.getCommandSpec().qualifiedName("-");
  }

  static String summary(CommandLine command) {
    return String.join(" ", command.getCommandSpec().usageMessage().description());
  }
}
