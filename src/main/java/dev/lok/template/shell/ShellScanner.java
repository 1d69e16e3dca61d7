package dev.lok.template.shell;

import dev.lok.template.shell.ShellPlaceholders.Place;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Tracks the quoting in a script, so that each placeholder gets a variable reference that is
/// correct in its position.
public final class ShellScanner {
  /// Marks where a value goes. A script cannot contain this character itself.
  public static final char VALUE_MARK = '\0';

  private static final int MOST_NESTING = 100;
  private static final String WORD_ENDS = " \t\n;&|()<>";
  private static final String COMMAND_ENDS = "\n;&|()";
  private static final Pattern DELIMITER =
      Pattern.compile("(?:[^\\s;&|()<>'\"\\\\]|'[^'\n]*+'|\"[^\"\n]*+\"|\\\\.)++");
  private static final Pattern SUBSCRIPT_OR_OFFSET =
      Pattern.compile("[#!]?\\w++(\\[(?![@*]|\\d++])|:(?![-=?+]))");
  private static final Pattern COMPARISON_FOLLOWS =
      Pattern.compile("\\S{0,200}+\\s++" + ShellCommand.COMPARISON + "\\s");
  private static final Pattern ARRAY_ASSIGNMENT = Pattern.compile("\\w++\\[[^]\\s]{0,200}+]\\+?=");

  private final String script;
  private final ShellPlaceholders placeholders;
  private final StringBuilder out = new StringBuilder();
  private ShellCommand command = new ShellCommand();
  private int at;
  private int depth;

  private ShellScanner(String script, ShellPlaceholders placeholders, int depth) {
    this.script = script;
    this.placeholders = placeholders;
    this.depth = depth;
  }

  public static String rewrite(String script, ShellPlaceholders placeholders) {
    var scanner = new ShellScanner(script, placeholders, 0);
    scanner.commands(false);
    return scanner.out.toString();
  }

  /// Scans to the end, or through the `)` that closes a `$(`.
  private void commands(boolean inSubstitution) {
    ShellCommand outer = command;
    command = new ShellCommand();
    var pending = new ArrayList<HereDocument>();
    // This stack holds the open parentheses and `case`s. Inside a `case`, a lone `)` only ends a
    // pattern.
    var open = new ArrayDeque<String>();
    int pipeline = placeholders.taken();
    while (at < script.length()) {
      char c = script.charAt(at);
      if (c == '#') {
        comment();
      } else if (sees("<<<")) {
        copy(3);
      } else if (sees("<<")) {
        hereOperator().ifPresent(pending::add);
      } else if (sees(">&") || sees("<&")) {
        copy(2);
      } else if (sees("((") && closesAsArithmetic(at)) {
        arithmetic('(', ')');
      } else if (WORD_ENDS.indexOf(c) < 0) {
        boolean first = command.isAtStart();
        String word = word();
        if (first && word.equals("case")) {
          open.push(word);
        } else if (first && word.equals("esac")) {
          open.removeFirstOccurrence("case");
        }
      } else {
        if (COMMAND_ENDS.indexOf(c) >= 0) {
          pipeline = endCommand(pipeline, c == '|' && !sees("||"));
        }
        copy(sees("||") ? 2 : 1);
        if (c == '\n') {
          hereBodies(pending);
        } else if (c == '(') {
          open.push("(");
        } else if (c == ')' && "(".equals(open.peek())) {
          open.pop();
        } else if (c == ')' && open.isEmpty() && inSubstitution) {
          break;
        }
      }
    }
    endCommand(pipeline, false);
    command = outer;
  }

  /// Ends a command. `pipeline` and the result are the index of the first value in the current
  /// pipeline.
  private int endCommand(int pipeline, boolean pipes) {
    if (command.runsItsInput()) {
      placeholders.pipedToShell(pipeline, placeholders.taken());
    }
    boolean goesOn = pipes || command.isAtStart();
    command.end();
    return goesOn ? pipeline : placeholders.taken();
  }

  private String word() {
    int start = at;
    if (sees(ARRAY_ASSIGNMENT)) {
      copy(script.indexOf('[', at) - at);
      arithmetic('[', ']');
    }
    Place place =
        command.isArithmetic(() -> sees(COMPARISON_FOLLOWS)) ? Place.ARITHMETIC : Place.BARE;
    while (at < script.length() && WORD_ENDS.indexOf(script.charAt(at)) < 0) {
      unquoted(place, true);
    }
    String word = script.substring(start, Math.min(at, start + 100));
    if (!word.equals("\\\n")) {
      command.add(word);
    }
    return word;
  }

  /// Scans one character or construct in a position where quotes can open.
  private void unquoted(Place place, boolean singleQuotesWork) {
    if (singleQuotesWork && (sees("'") || sees("$'"))) {
      singleQuoted(place);
    } else if (sees("\"")) {
      copy(1);
      while (at < script.length() && !sees("\"")) {
        expansion(place == Place.ARITHMETIC ? place : Place.EXPANDED, true);
      }
      copy(1);
    } else {
      expansion(place, !singleQuotesWork);
    }
  }

  /// Scans one character or construct in a position where `$`, `` ` `` and `\` are special.
  private void expansion(Place place, boolean inQuotes) {
    if (script.charAt(at) == VALUE_MARK) {
      fill(place);
    } else if (sees("\\" + VALUE_MARK) || sees("$" + VALUE_MARK)) {
      out.append('\\'); // Or the character would join with the reference that follows it.
      copy(1);
    } else if (sees("\\") || sees("$$")) {
      copy(2);
    } else if (sees("`")) {
      nested(() -> backquoted(inQuotes));
    } else if (sees("$((") || sees("$[")) {
      copy(1);
      arithmetic(script.charAt(at), sees("[") ? ']' : ')');
    } else if (sees("$(")) {
      copy(2);
      nested(() -> commands(true));
    } else if (sees("${")) {
      copy(2);
      nested(() -> parameter(place, inQuotes));
    } else {
      copy(1);
    }
  }

  private void singleQuoted(Place around) {
    boolean escapes = sees("$'");
    copy(escapes ? 2 : 1);
    while (at < script.length() && !sees("'")) {
      if (script.charAt(at) != VALUE_MARK) {
        copy(escapes && sees("\\") && !sees("\\" + VALUE_MARK) ? 2 : 1);
      } else if (escapes || around == Place.ARITHMETIC) {
        out.append("'\"");
        fill(around == Place.ARITHMETIC ? around : Place.EXPANDED);
        out.append(escapes ? "\"$'" : "\"'");
      } else {
        fill(Place.SINGLE_QUOTED);
      }
    }
    copy(1);
  }

  /// Scans `${…}`. A reference inside it gets its own quotes, or the shell would read the value as
  /// a pattern.
  private void parameter(Place around, boolean inQuotes) {
    Place place =
        around == Place.ARITHMETIC || sees(SUBSCRIPT_OR_OFFSET) ? Place.ARITHMETIC : Place.BARE;
    while (at < script.length() && !sees("}")) {
      unquoted(place, !inQuotes);
    }
    copy(1);
  }

  private void arithmetic(char opener, char closer) {
    nested(
        () -> {
          int open = 0;
          do {
            char c = script.charAt(at);
            open += c == opener ? 1 : c == closer ? -1 : 0;
            expansion(Place.ARITHMETIC, true);
          } while (open > 0 && at < script.length());
        });
  }

  /// Tells arithmetic, such as `((a))`, from two subshells, such as `((a) | b)`.
  private boolean closesAsArithmetic(int start) {
    int open = 0;
    for (int i = start + 1; i < Math.min(script.length(), start + 2000); i++) {
      open += script.charAt(i) == '(' ? 1 : script.charAt(i) == ')' ? -1 : 0;
      if (open == 0) {
        return script.startsWith("))", i);
      }
    }
    return false;
  }

  /// Backquotes have their own escaping rules, so a command with a placeholder is rewritten as
  /// `$(…)`.
  private void backquoted(boolean inQuotes) {
    int start = at++;
    var inner = new StringBuilder();
    for (; at < script.length() && !sees("`"); at++) {
      if (sees("\\\\") || sees("\\`") || sees("\\$") || (inQuotes && sees("\\\""))) {
        at++;
      }
      inner.append(script.charAt(at));
    }
    at = Math.min(script.length(), at + 1);
    if (inner.indexOf(String.valueOf(VALUE_MARK)) < 0) {
      out.append(script, start, at);
      return;
    }
    var scanner = new ShellScanner(inner.toString(), placeholders, depth);
    scanner.commands(false);
    out.append("$( ").append(scanner.out).append("\n)");
  }

  private void comment() {
    while (at < script.length() && !sees("\n")) {
      if (script.charAt(at) == VALUE_MARK) {
        var _ = placeholders.take(false);
        at++;
      } else {
        copy(1);
      }
    }
  }

  private Optional<HereDocument> hereOperator() {
    boolean stripsTabs = sees("<<-");
    copy(stripsTabs ? 3 : 2);
    while (sees(" ") || sees("\t")) {
      copy(1);
    }
    Matcher word = DELIMITER.matcher(script).region(at, script.length());
    if (!word.lookingAt()) {
      return Optional.empty();
    }
    if (word.group().indexOf(VALUE_MARK) >= 0) {
      throw placeholders.refuse(
          "a value cannot be the delimiter of a here-document", "use a fixed word such as EOF");
    }
    String delimiter = word.group().replaceAll("['\"\\\\]", "");
    int start = out.length();
    copy(word.group().length());
    return Optional.of(
        new HereDocument(
            delimiter,
            !delimiter.equals(word.group()),
            stripsTabs,
            command.runsItsInput(),
            start,
            out.length()));
  }

  private void hereBodies(List<HereDocument> pending) {
    var unquoted = new ArrayDeque<HereDocument>();
    for (HereDocument document : pending) {
      int end = document.bodyEnd(script, at);
      int after = HereDocument.lineEnd(script, end);
      String body = script.substring(at, end);
      if (body.indexOf(VALUE_MARK) < 0) {
        out.append(script, at, after);
      } else if (document.quoted()) {
        out.append(document.asOneValue(body, placeholders));
        unquoted.push(document);
      } else {
        var scanner = new ShellScanner(body, placeholders, depth);
        if (document.isCode()) {
          scanner.command.add("eval");
        }
        while (scanner.at < body.length()) {
          scanner.expansion(Place.EXPANDED, true);
        }
        out.append(scanner.out).append(script, end, after);
      }
      at = after;
    }
    // The delimiters are replaced from last to first, so that the earlier positions stay valid.
    unquoted.forEach(
        document ->
            out.replace(document.wordStart(), document.wordEnd(), HereDocument.PLAIN_DELIMITER));
    pending.clear();
  }

  private void fill(Place place) {
    out.append(placeholders.reference(place, command.parsesWordAgain()));
    at++;
  }

  private void nested(Runnable part) {
    if (++depth > MOST_NESTING) {
      throw placeholders.refuse(
          "the script nests deeper than the limit of " + MOST_NESTING,
          "move the inner parts into variables");
    }
    part.run();
    depth--;
  }

  private void copy(int length) {
    int end = Math.min(script.length(), at + length);
    out.append(script, at, end);
    at = end;
  }

  private boolean sees(String text) {
    return script.startsWith(text, at);
  }

  private boolean sees(Pattern pattern) {
    return pattern.matcher(script).region(at, script.length()).lookingAt();
  }
}
