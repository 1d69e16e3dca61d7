package dev.lok.cli;

import static java.util.stream.Collectors.joining;

import dev.lok.scenario.GeneratedFile;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/// Generates the command reference from the commands' annotations.
final class CommandReferenceTest {
  private static final String INTRODUCTION =
      """
      <!-- Generated from the command classes by CommandReferenceTest. Do not edit. -->
      # Commands

      This page lists every command with its arguments and flags. In a terminal, `lok help skill add`,
      `lok skill add --help` and `man lok-skill-add` describe one command.
      """;

  @Test
  void thePageIsCurrent() {
    CommandLine lok = CommandTree.whole();
    var page = new StringBuilder(INTRODUCTION);
    for (CommandTree.Group group : CommandTree.GROUPS) {
      page.append(
          commandTable(
              group.title(), group.names().stream().map(lok.getSubcommands()::get).toList()));
    }
    page.append("\n## Global flags\n\n")
        .append(
            "These flags work before or after any command. `--version` works only before one.\n")
        .append(flagTable(lok));
    Help.all(lok).skip(1).forEach(command -> page.append(section(command)));

    GeneratedFile.assertIsCurrent("docs/reference/commands.md", page.toString());
  }

  private static String section(CommandLine command) {
    var spec = command.getCommandSpec();
    String footer = String.join(" ", spec.usageMessage().footer()).replace("%n", " ").strip();
    return "\n"
        + "#".repeat(Help.pathOf(command).size() + 1)
        + " "
        + spec.qualifiedName()
        + paragraph(HelpGenerator.summary(command) + (footer.isEmpty() ? "" : " " + footer))
        + Stream.of(spec.aliases())
            .map(alias -> paragraph("This command can also be written `" + alias + "`."))
            .collect(joining())
        + paragraph("Usage: `" + HelpGenerator.synopsis(command) + "`")
        + paragraph("Example: `" + Help.example(command) + "`")
        + "\n"
        + commandTable("Command", command.getSubcommands().values())
        + table(
            "Argument",
            spec.positionalParameters().stream()
                .map(each -> row("`" + each.paramLabel() + "`", each.description())))
        + flagTable(command);
  }

  private static String commandTable(String heading, Collection<CommandLine> commands) {
    return table(
        heading,
        commands.stream().distinct().map(each -> row(link(each), HelpGenerator.summary(each))));
  }

  private static String flagTable(CommandLine command) {
    return table(
        "Flag",
        HelpGenerator.ownOptions(command)
            .map(option -> row("`" + HelpGenerator.label(option) + "`", option.description())));
  }

  private static String link(CommandLine command) {
    List<String> path = Help.pathOf(command);
    return "[`" + String.join(" ", path) + "`](#lok-" + String.join("-", path) + ")";
  }

  private static String table(String heading, Stream<String> rows) {
    String body = rows.collect(joining());
    return body.isEmpty() ? "" : "\n" + row(heading, "Description") + "|---|---|\n" + body;
  }

  private static String row(String term, String... description) {
    return "| " + term + " | " + String.join(" ", description).replace("|", "\\|") + " |\n";
  }

  private static String paragraph(String text) {
    return "\n\n" + text;
  }
}
