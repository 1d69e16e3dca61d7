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

/// Turns the values of one script, in order, into variable references that are quoted for their
/// positions.
///
/// A value never enters the script's body. If [ShellScanner] misjudges a position, the text may
/// come out garbled, but it cannot run.
public final class ShellPlaceholders {
  /// A value, and the position of its placeholder in the template.
  public record Placeholder(String value, Supplier<Span> place) {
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
    /// Where bash evaluates text as an expression, and runs any command substitution in it.
    ARITHMETIC
  }

  private final List<Placeholder> placeholders;
  private final boolean areScripts;
  private final Map<String, String> variables = new LinkedHashMap<>();
  private final Set<Integer> parsedAgain = new LinkedHashSet<>();
  private int next;

  /// @param areScripts whether the values are scripts that a `command_wrapper` is meant to run
  public ShellPlaceholders(List<Placeholder> placeholders, boolean areScripts) {
    this.placeholders = placeholders;
    this.areScripts = areScripts;
  }

  boolean isEmpty() {
    return placeholders.isEmpty();
  }

  /// Consumes the next value, and returns a variable reference to it.
  String reference(Place place, boolean isParsedAgain) {
    if (place == Place.ARITHMETIC && !placeholders.get(next).value().matches("-?\\d{1,19}")) {
      throw refuse(
          "arithmetic takes a whole number, not \""
              + MessageText.glimpse(placeholders.get(next).value(), 40)
              + "\"",
          "bash would run other text as code; check the value, or add `| int`");
    }
    String variable = variable(take(isParsedAgain));
    return switch (place) {
      case BARE -> (areScripts && !isParsedAgain ? "sh -c " : "") + "\"" + variable + "\"";
      case EXPANDED, ARITHMETIC -> variable;
      case SINGLE_QUOTED -> "'\"" + variable + "\"'";
    };
  }

  /// Consumes the next value, and returns its text.
  String take(boolean isParsedAgain) {
    if (isParsedAgain) {
      parsedAgain.add(next);
    }
    return placeholders.get(next++).value();
  }

  /// How many values have been consumed.
  int taken() {
    return next;
  }

  /// Records that the values in this range are in a pipeline that feeds a shell.
  void pipedToShell(int from, int to) {
    IntStream.range(from, to).forEach(parsedAgain::add);
  }

  /// Stores the text in a variable, and returns `${name}` for it.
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
        .at(placeholders.get(Math.min(next, placeholders.size() - 1)).span())
        .help(help)
        .failure();
  }

  public Set<Integer> parsedAgain() {
    return parsedAgain;
  }

  /// Returns the variable assignments, in pieces.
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
