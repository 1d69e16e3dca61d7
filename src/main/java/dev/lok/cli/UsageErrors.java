package dev.lok.cli;

import static java.util.stream.Collectors.joining;

import dev.lok.cli.workflow.RunCommand;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/// Builds the errors for a wrong command line, in the same form as lok's other errors.
///
/// @param workflows the workflows' names, which a user may mistake for commands
record UsageErrors(Supplier<List<String>> workflows) {
  /// Rewords picocli's error for a line that has passed the [LineCheck].
  DiagnosticException describe(ParameterException e) {
    CommandLine command = e.getCommandLine();
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().getFirst();
      return word.matches("-\\d.*")
          ? unknownFlag(word, command, List.of())
          : Diagnostic.error("unexpected argument " + quoted(word))
              .help(seeHelp(command))
              .usageError();
    }
    String message =
        String.valueOf(e.getMessage())
            .replace('\'', '`')
            .replaceFirst("(?s)cannot convert (`.*`) to BigDecimal.*", "$1 is not a number")
            .replaceFirst("^Missing required parameter", "missing required argument")
            .replaceFirst("is not an? (long|int)$", "is not a whole number");
    return Diagnostic.error(message.substring(0, 1).toLowerCase(Locale.ROOT) + message.substring(1))
        .help(seeHelp(command))
        .usageError();
  }

  /// `next` is the flag that was found in place of the value, or null at the end of the line.
  DiagnosticException missingValue(String flag, @Nullable String next, CommandLine command) {
    String message = quoted(flag) + " needs a value";
    return next == null
        ? Diagnostic.error(message).help(seeHelp(command)).usageError()
        : Diagnostic.error(message + ", but " + quoted(next) + " follows it")
            .help("if that is the value, write " + quoted(flag + "=" + next))
            .usageError();
  }

  DiagnosticException commandAsValue(String flag, String name) {
    return Diagnostic.error(
            quoted(flag) + " takes " + quoted(name) + " as its value, and no command follows")
        .help("write the value after " + quoted(flag) + ", and then the command")
        .usageError();
  }

  /// `later` holds the words that follow, which may name a command that has the flag.
  DiagnosticException unknownFlag(String word, CommandLine command, List<String> later) {
    String flag = word.replaceFirst("(?s)=.*", "");
    CommandLine owner = command;
    for (String next : later) {
      owner = owner.getSubcommands().getOrDefault(next, owner);
    }
    Collection<String> flags = owner.getCommandSpec().optionsMap().keySet();
    if (flags.contains(flag)) {
      return Diagnostic.error(quoted(flag) + " must come after its command")
          .help("write it after " + quoted(owner.getCommandSpec().qualifiedName()))
          .usageError();
    }
    // Short flags get no suggestion, because each is one letter away from every other.
    Optional<String> meant =
        flag.length() <= 2
            ? Optional.empty()
            : TypoSuggester.likely(flag, flags.stream().filter(each -> each.length() > 2).toList());
    return Diagnostic.error("there is no flag " + quoted(flag))
        .help(meant.map(each -> didYouMean(List.of(each))).orElse(otherUse(flag, owner)))
        .usageError();
  }

  /// Says what a word that is no flag of the command may have been meant as.
  private static String otherUse(String flag, CommandLine command) {
    if (command.getCommand() instanceof RunCommand && flag.matches("--\\w[\\w-]*")) {
      return "write a workflow's argument as "
          + quoted(flag.substring(2) + "=VALUE")
          + "; `lok run NAME --help` lists them";
    }
    boolean takesText = !command.getCommandSpec().positionalParameters().isEmpty();
    return seeHelp(command) + (takesText ? "; text that starts with a dash goes after `--`" : "");
  }

  DiagnosticException unknownCommand(String word, CommandLine command) {
    List<String> meant = meant(word, command);
    return Diagnostic.error("there is no command " + quoted(word))
        .help(
            !meant.isEmpty()
                ? didYouMean(meant)
                : command.getParent() == null
                    ? "`lok help` lists the commands"
                    : TypoSuggester.help(word, CommandTree.namesBelow(command)))
        .usageError();
  }

  boolean resemblesCommand(String word, CommandLine command) {
    return TypoSuggester.likely(word, CommandTree.namesBelow(command)).isPresent();
  }

  /// Returns the commands that the user may have meant. If two words are equally close, the one
  /// that was added first wins.
  private List<String> meant(String word, CommandLine command) {
    boolean isTop = command.getParent() == null;
    Collection<String> names = CommandTree.namesBelow(command);
    Map<String, List<String>> known = new LinkedHashMap<>();
    names.forEach(name -> add(known, name, name));
    add(known, "help", "help");
    Help.otherWords()
        .forEach(
            (other, name) -> {
              if (names.contains(name) || command.getCommandSpec().optionsMap().containsKey(name)) {
                add(known, other, name);
              }
            });
    if (isTop) {
      Help.all(CommandTree.whole())
          .filter(each -> Help.pathOf(each).size() > 1 && !names.contains(each.getCommandName()))
          .forEach(
              each -> add(known, each.getCommandName(), each.getCommandSpec().qualifiedName()));
    }
    if (isTop || List.of("runs", "workflow").contains(command.getCommandName())) {
      workflows.get().stream()
          .filter(name -> !names.contains(name))
          .forEach(name -> add(known, name, "lok run " + name));
    }
    return TypoSuggester.likely(word, known.keySet()).map(known::get).orElse(List.of());
  }

  private static void add(Map<String, List<String>> known, String word, String meaning) {
    known.computeIfAbsent(word, _ -> new ArrayList<>()).add(meaning);
  }

  private static String didYouMean(List<String> choices) {
    return choices.stream().map(UsageErrors::quoted).collect(joining(" or ", "did you mean ", "?"));
  }

  private static String seeHelp(CommandLine command) {
    return "see `" + command.getCommandSpec().qualifiedName() + " --help`";
  }

  private static String quoted(String word) {
    return "`" + MessageText.glimpse(word, 60) + "`";
  }
}
