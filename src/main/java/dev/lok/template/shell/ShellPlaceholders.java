package dev.lok.template.shell;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.Span;
import dev.lok.files.TextChunks;
import dev.lok.process.ShellWords;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/// The values of one script, handed out in order as references that fit where each stands.
///
/// A value never enters the script's body. If the scanner misjudges a place, text may come out
/// garbled, but it cannot run.
public final class ShellPlaceholders {
  /// A value, and where its placeholder was written.
  public record Hole(String value, Supplier<Span> place) {
    public Span span() {
      return place.get();
    }
  }

  /// How the shell treats text at some point of a script.
  enum Place {
    BARE,
    /// Inside `"…"` or an unquoted here-document.
    EXPANDED,
    SINGLE_QUOTED,
    /// Where bash evaluates text as an expression, and runs any command that it finds there.
    ARITHMETIC
  }

  private final List<Hole> holes;
  private final boolean areScripts;
  private final Map<String, String> variables = new LinkedHashMap<>();
  private final Set<Integer> parsedAgain = new LinkedHashSet<>();
  private int next;

  /// Prepares to fill these holes.
  ///
  /// @param areScripts whether the values are scripts that a wrapper is meant to run
  public ShellPlaceholders(List<Hole> holes, boolean areScripts) {
    this.holes = holes;
    this.areScripts = areScripts;
  }

  boolean isEmpty() {
    return holes.isEmpty();
  }

  /// A reference to the next value.
  String reference(Place place, boolean isParsedAgain) {
    if (place == Place.ARITHMETIC && !holes.get(next).value().matches("-?\\d{1,19}")) {
      throw refuse(
          "arithmetic takes a whole number, not \""
              + MessageText.glimpse(holes.get(next).value(), 40)
              + "\"",
          "bash would run what it finds there; check the value, or add `| int`");
    }
    String variable = variable(take(isParsedAgain));
    return switch (place) {
      case BARE -> (areScripts && !isParsedAgain ? "sh -c " : "") + "\"" + variable + "\"";
      case EXPANDED, ARITHMETIC -> variable;
      case SINGLE_QUOTED -> "'\"" + variable + "\"'";
    };
  }

  /// The next value itself.
  String take(boolean isParsedAgain) {
    if (isParsedAgain) {
      parsedAgain.add(next);
    }
    return holes.get(next++).value();
  }

  /// How many values have been handed out.
  int taken() {
    return next;
  }

  /// Notes that what a pipeline made of these values goes to a shell.
  void pipedToShell(int from, int to) {
    IntStream.range(from, to).forEach(parsedAgain::add);
  }

  /// `${name}` of a variable that holds the text.
  String variable(String text) {
    String name = variables.get(text);
    if (name == null) {
      name = "_lok" + (variables.size() + 1);
      variables.put(text, name);
    }
    return "${" + name + "}";
  }

  DiagnosticException refuse(String message, String help) {
    return Diagnostic.error(message)
        .at(holes.get(Math.min(next, holes.size() - 1)).span())
        .help(help)
        .failure();
  }

  public Set<Integer> parsedAgain() {
    return parsedAgain;
  }

  /// The assignments, in pieces.
  List<String> prelude() {
    var prelude = new ArrayList<String>();
    variables.forEach(
        (text, name) -> {
          prelude.add(name + "='");
          TextChunks.of(text).forEach(chunk -> prelude.add(ShellWords.insideQuotes(chunk)));
          prelude.add("'; ");
        });
    return prelude;
  }
}
