package dev.lok.cli.shared;

import dev.lok.console.Line;
import dev.lok.console.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/// Asks the user to choose an option by its number.
public record Menu(CommandContext context) {
  /// Returns the question with the options below it, numbered from 1.
  static List<Line> lines(String question, List<String> options) {
    var lines = new ArrayList<>(List.of(Line.of(Style.BOLD, question)));
    for (int i = 0; i < options.size(); i++) {
      lines.add(Line.of(Style.ACCENT, "  " + (i + 1) + " ").add(options.get(i)));
    }
    return lines;
  }

  public static Line notListed(String typed) {
    return Line.of(Style.CAUTION, "`" + typed + "` is not on the list.");
  }

  /// Returns the chosen option. The result is empty if the user cannot be asked or chooses none.
  public <T> Optional<T> choose(String question, List<T> options, Function<T, String> label) {
    List<Line> lines = lines(question, options.stream().map(label).toList());
    while (context.mayAsk()) {
      String typed = context.console().ask(lines, "Number, or Enter for none:").orElse("");
      if (typed.isEmpty()) {
        break;
      }
      if (typed.matches("[1-9]\\d{0,5}") && Integer.parseInt(typed) <= options.size()) {
        return Optional.of(options.get(Integer.parseInt(typed) - 1));
      }
      lines = List.of(notListed(typed));
    }
    return Optional.empty();
  }
}
