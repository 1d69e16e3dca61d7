package dev.lok.template.shell;

import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/// The words of the simple command that is being scanned. They decide whether a value in the
/// command would run as code.
public final class ShellCommand {
  private static final Pattern SHELL = Pattern.compile("(.*/)?(ba|da|z|k|a)?sh|su");
  private static final Pattern BEFORE_COMMAND =
      Pattern.compile("if|then|else|elif|do|while|until|!|\\{|time|\\w+=.*", Pattern.DOTALL);
  static final String COMPARISON = "-(eq|ne|lt|le|gt|ge)";

  private String name = "";
  private String last = "";
  private boolean hasShell;
  private boolean evaluates;
  private boolean inDoubleBrackets;

  public void add(String word) {
    if (name.isEmpty() && !BEFORE_COMMAND.matcher(word).matches()) {
      name = word;
    }
    last = word;
    hasShell |= SHELL.matcher(word).matches();
    evaluates |=
        name.matches("eval|trap|alias")
            || (word.equals("ssh") && !name.matches("echo|printf|grep"));
    inDoubleBrackets = word.equals("[[") || (inDoubleBrackets && !word.equals("]]"));
  }

  /// Starts the next command. `&&` and `||` do not end a `[[ ]]`.
  void end() {
    name = "";
    last = "";
    hasShell = false;
    evaluates = false;
  }

  boolean isAtStart() {
    return name.isEmpty();
  }

  /// Whether the command parses the current word as shell code again, as `eval` does.
  boolean parsesWordAgain() {
    return evaluates || last.equals("--run") || (hasShell && last.matches("-[a-z]*c"));
  }

  /// Whether the command runs its standard input as shell code.
  public boolean runsItsInput() {
    return SHELL.matcher(name).matches() && (last.equals(name) || last.startsWith("-"));
  }

  /// Whether bash evaluates the current word as an arithmetic expression.
  boolean isArithmetic(BooleanSupplier comparisonFollows) {
    return name.equals("let")
        || (inDoubleBrackets && (last.matches(COMPARISON) || comparisonFollows.getAsBoolean()));
  }
}
