package dev.lok.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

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

/// What the build makes from the command tree.
public final class HelpGenerator {
  private HelpGenerator() {}

  /// The pages of `--help` and each command's [FastParserTable], by their names among lok's
  /// resources.
  public static Map<String, String> resources() {
    var files = new TreeMap<String, String>();
    for (CommandLine command : Help.all(CommandTree.whole()).toList()) {
      List<String> path = Help.pathOf(command);
      FastParserTable.of(command)
          .ifPresent(grammar -> files.put(FastParserTable.fileOf(path), JsonText.compact(grammar)));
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
    page.append(".SH SYNOPSIS\n")
        .append(
            roff(
                spec.qualifiedName()
                    + " [OPTIONS]"
                    + spec.positionalParameters().stream()
                        .map(
                            each ->
                                " "
                                    + (each.arity().min() == 0
                                        ? "[" + each.paramLabel() + "]"
                                        : each.paramLabel())
                                    + (each.isMultiValue() ? "..." : ""))
                        .collect(joining())
                    + (command.getSubcommands().isEmpty() ? "" : " COMMAND")));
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
        spec.options().stream()
            .filter(option -> !option.inherited())
            .sorted(Comparator.comparingInt(OptionSpec::order))
            .map(
                option ->
                    entry(
                        String.join(", ", option.names())
                            + (option.arity().max() == 0 ? "" : " " + option.paramLabel()),
                        String.join(" ", option.description()))));
    if (command.getParent() != null) {
      page.append(".SH EXAMPLE\n")
          .append(roff(Help.example(command)))
          .append(".SH SEE ALSO\nlok(1), for the global options\n");
    }
    return page.toString();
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

  private static String summary(CommandLine command) {
    return String.join(" ", command.getCommandSpec().usageMessage().description());
  }
}
