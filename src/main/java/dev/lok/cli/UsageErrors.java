package dev.lok.cli;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Spelling;
import dev.lok.diagnostic.Words;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/// Says what is wrong with a command line, in the form of every other error.
final class UsageErrors {
  private UsageErrors() {}

  static Diagnostic describe(ParameterException e, List<String> commands) {
    CommandLine command = e.getCommandLine();
    String seeHelp = "see `" + command.getCommandSpec().qualifiedName() + " --help`";
    if (!(e instanceof UnmatchedArgumentException unmatched)
        || unmatched.getUnmatched().isEmpty()) {
      String message =
          String.valueOf(e.getMessage())
              .replace('\'', '`')
              .replaceFirst("(?s)cannot convert (`.*`) to BigDecimal.*", "$1 is not a number")
              .replaceFirst("is not an? (long|int)$", "is not a whole number");
      return Diagnostic.error(
              message.substring(0, 1).toLowerCase(Locale.ROOT) + message.substring(1))
          .help(seeHelp);
    }
    String word = unmatched.getUnmatched().getFirst();
    if (word.startsWith("-")) {
      String flag = word.replaceFirst("(?s)=.*", "");
      return Diagnostic.error("there is no flag `" + Words.glimpse(flag, 40) + "`")
          .help(
              Spelling.suggestion(flag, command.getCommandSpec().optionsMap().keySet())
                  .orElse(seeHelp + "; text that starts with a dash goes after `--`"));
    }
    Collection<String> choices =
        command.getParent() == null ? commands : command.getSubcommands().keySet();
    return choices.isEmpty()
        ? Diagnostic.error("`" + word + "` is one word too many").help(seeHelp)
        : Diagnostic.error("there is no command `" + word + "`").help(Spelling.help(word, choices));
  }
}
