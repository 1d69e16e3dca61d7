package dev.lok.cli.shared;

import dev.lok.console.Line;
import dev.lok.console.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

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
      Optional<T> chosen = numbered(typed, options);
      if (chosen.isPresent()) {
        return chosen;
      }
      lines = List.of(notListed(typed));
    }
    return Optional.empty();
  }

  /// Returns the names that the user chooses, each by its number or by itself. The result is empty
  /// at the end of input.
  ///
  /// @param usual what the Enter key alone chooses
  public List<String> chooseSeveral(
      String question, List<String> names, Function<String, String> label, List<String> usual) {
    List<Line> lines = lines(question, names.stream().map(label).toList());
    String prompt =
        "Numbers or names, or Enter for "
            + (usual.equals(names) ? "all" : usual.isEmpty() ? "none" : String.join(", ", usual))
            + ":";
    while (true) {
      Optional<String> typed = context.console().ask(lines, prompt);
      if (typed.isEmpty()) {
        return List.of();
      }
      List<String> chosen =
          Stream.of(typed.get().split("[,\\s]+"))
              .filter(word -> !word.isEmpty())
              .map(word -> numbered(word, names).orElse(word))
              .distinct()
              .toList();
      Optional<String> unknown = chosen.stream().filter(name -> !names.contains(name)).findFirst();
      if (unknown.isEmpty()) {
        return chosen.isEmpty() ? usual : chosen;
      }
      lines = List.of(notListed(unknown.get()));
    }
  }

  private static <T> Optional<T> numbered(String typed, List<T> options) {
    return typed.matches("[1-9]\\d{0,5}") && Integer.parseInt(typed) <= options.size()
        ? Optional.of(options.get(Integer.parseInt(typed) - 1))
        : Optional.empty();
  }
}
