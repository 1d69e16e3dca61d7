package dev.lok.cli.startup;

import dev.lok.json.Json;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/// Exports a command's options and arguments from picocli's model, as JSON for
/// [FastArgumentParser].
public final class FastParserTable {
  private static final Set<Class<?>> NUMBERS =
      Set.of(int.class, Integer.class, Long.class, BigDecimal.class);

  private FastParserTable() {}

  public static String fileOf(List<String> path) {
    return "cli/pages/lok " + String.join(" ", path) + ".json";
  }

  /// Returns nothing for a command that only picocli can parse.
  public static Optional<Json> of(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    List<PositionalParamSpec> words = spec.positionalParameters();
    boolean isPlain =
        spec.options().stream().noneMatch(OptionSpec::required)
            && spec.argGroups().isEmpty()
            && spec.defaultValueProvider() == null
            && spec.args().stream().noneMatch(FastParserTable::hasOwnParsing)
            && spec.parentCommandElements().isEmpty()
            && (words.isEmpty() || spec.subcommands().isEmpty())
            && words.stream().allMatch(FastParserTable::isPlain)
            && IntStream.range(0, words.size()).allMatch(i -> words.get(i).index().min() == i);
    if (!isPlain) {
      return Optional.empty();
    }
    var options = new TreeMap<String, Json>();
    for (OptionSpec option : spec.options()) {
      if (isPlain(option) && !option.inherited() && !option.usageHelp() && !option.versionHelp()) {
        List.of(option.names()).forEach(name -> options.put(name, slot(spec, option)));
      }
    }
    return Optional.of(
        Json.object()
            .with("class", spec.userObject().getClass().getName())
            .with("commands", Json.strings(spec.subcommands().keySet()))
            .with("options", new Json.Obj(options))
            .with("words", Json.array(words, word -> slot(spec, word))));
  }

  /// Whether picocli does more for this argument than store the text that was typed. A default
  /// value applies even when the flag is absent, so the whole command must go to picocli.
  private static boolean hasOwnParsing(ArgSpec argument) {
    return argument.converters().length > 0
        || argument.defaultValue() != null
        || argument.parameterConsumer() != null;
  }

  private static boolean isPlain(ArgSpec argument) {
    Class<?> type = argument.auxiliaryTypes()[0];
    boolean isOneValue = argument.isOption() && argument.arity().toString().equals("1");
    return argument.splitRegex().isEmpty()
        && (type == boolean.class
            || (type == String.class && (argument.isPositional() || isOneValue))
            || (NUMBERS.contains(type) && isOneValue && !argument.isMultiValue()));
  }

  private static Json slot(CommandSpec spec, ArgSpec argument) {
    return Json.object()
        .with("global", spec.parent() == null)
        .with("field", Json.strings(fieldsTo(argument, spec)))
        .with(
            "kind",
            argument.isMultiValue()
                ? "list"
                : argument.arity().max() == 0 ? "flag" : argument.type().getSimpleName())
        .with("required", argument.arity().min() > 0);
  }

  /// The fields that lead from the command, through its mixins, to the argument's own.
  private static List<String> fieldsTo(ArgSpec argument, CommandSpec spec) {
    for (Map.Entry<String, CommandSpec> mixin : spec.mixins().entrySet()) {
      if (mixin.getValue().args().stream().anyMatch(each -> isSame(each, argument))) {
        return Stream.concat(
                Stream.of(mixin.getKey()), fieldsTo(argument, mixin.getValue()).stream())
            .toList();
      }
    }
    return List.of(((Field) argument.userObject()).getName());
  }

  private static boolean isSame(ArgSpec one, ArgSpec other) {
    return one.userObject().equals(other.userObject());
  }
}
