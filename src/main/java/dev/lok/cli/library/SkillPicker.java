package dev.lok.cli.library;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Menu;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.skill.EntrySelector;
import dev.lok.skill.SourceEntry;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Lets a person choose among a source's skills by number.
record SkillPicker(CommandContext context) implements EntrySelector.Picker {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

  @Override
  public Optional<EntrySelector.Picked> pick(List<SourceEntry> sourceEntries) {
    if (!context.mayAsk()) {
      return Optional.empty();
    }
    var columns = new Columns();
    for (int i = 0; i < sourceEntries.size(); i++) {
      columns.row(
          Line.of(Style.ACCENT, "  " + (i + 1)),
          Line.of(Style.BOLD, sourceEntries.get(i).name()),
          Line.of(Style.DIM, describe(sourceEntries.get(i))));
    }
    List<Line> lines = context.console().fitted(columns.lines());
    while (true) {
      String answer =
          context.console().ask(lines, "Add which? (such as 1 3-5, names, or all)").orElse("");
      if (answer.isEmpty()) {
        throw Diagnostic.error("nothing was chosen")
            .help("type the numbers, or pass --all")
            .usageError();
      }
      List<String> words = List.of(answer.split("[,\\s]+"));
      Optional<String> unknown =
          words.stream().filter(word -> meaning(word, sourceEntries).isEmpty()).findFirst();
      if (unknown.isEmpty() && !words.isEmpty()) {
        return Optional.of(
            new EntrySelector.Picked(
                words.stream()
                    .filter(word -> !isAll(word))
                    .flatMap(word -> meaning(word, sourceEntries).stream())
                    .distinct()
                    .toList(),
                words.stream().anyMatch(SkillPicker::isAll)));
      }
      lines = List.of(Menu.notListed(unknown.orElse(answer)));
    }
  }

  /// Describes one skill of a source for a list.
  static String describe(SourceEntry sourceEntry) {
    return (sourceEntry.isExtra() ? "(" + sourceEntry.extra() + ") " : "")
        + MessageText.glimpse(sourceEntry.description(), 200);
  }

  private static boolean isAll(String word) {
    return word.equalsIgnoreCase("all");
  }

  private static List<SourceEntry> meaning(String word, List<SourceEntry> sourceEntries) {
    Matcher range = RANGE.matcher(word);
    if (!range.matches()) {
      return sourceEntries.stream()
          .filter(sourceEntry -> isAll(word) || sourceEntry.name().equalsIgnoreCase(word))
          .toList();
    }
    int first = Integer.parseInt(range.group(1));
    int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
    return first >= 1 && first <= last && last <= sourceEntries.size()
        ? sourceEntries.subList(first - 1, last)
        : List.of();
  }
}
