package dev.lok.cli;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Words;
import dev.lok.skill.Offer;
import dev.lok.skill.Selection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Lets a person choose among a source's skills by number.
record OfferPicker(Invocation invocation) implements Selection.Picker {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

  @Override
  public Optional<Selection.Picked> pick(List<Offer> offers) {
    if (!invocation.mayAsk()) {
      return Optional.empty();
    }
    var columns = new Columns();
    for (int i = 0; i < offers.size(); i++) {
      columns.row(
          Line.of(Style.ACCENT, "  " + (i + 1)),
          Line.of(Style.BOLD, offers.get(i).name()),
          Line.of(Style.DIM, describe(offers.get(i))));
    }
    List<Line> lines = invocation.console().fitted(columns.lines());
    while (true) {
      String answer =
          invocation.console().ask(lines, "Add which? (such as 1 3-5, names, or all)").orElse("");
      if (answer.isEmpty()) {
        throw Diagnostic.error("nothing was chosen")
            .help("type the numbers, or pass --all")
            .refusal();
      }
      List<String> words = List.of(answer.split("[,\\s]+"));
      Optional<String> unknown =
          words.stream().filter(word -> meaning(word, offers).isEmpty()).findFirst();
      if (unknown.isEmpty() && !words.isEmpty()) {
        return Optional.of(
            new Selection.Picked(
                words.stream()
                    .filter(word -> !isAll(word))
                    .flatMap(word -> meaning(word, offers).stream())
                    .distinct()
                    .toList(),
                words.stream().anyMatch(OfferPicker::isAll)));
      }
      lines = List.of(Menu.notListed(unknown.orElse(answer)));
    }
  }

  /// What a list says about an offer.
  static String describe(Offer offer) {
    return (offer.isExtra() ? "(" + offer.extra() + ") " : "")
        + Words.glimpse(offer.description(), 200);
  }

  private static boolean isAll(String word) {
    return word.equalsIgnoreCase("all");
  }

  private static List<Offer> meaning(String word, List<Offer> offers) {
    Matcher range = RANGE.matcher(word);
    if (!range.matches()) {
      return offers.stream()
          .filter(offer -> isAll(word) || offer.name().equalsIgnoreCase(word))
          .toList();
    }
    int first = Integer.parseInt(range.group(1));
    int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
    return first >= 1 && first <= last && last <= offers.size()
        ? offers.subList(first - 1, last)
        : List.of();
  }
}
