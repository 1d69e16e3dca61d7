package dev.lok.cli.startup;

import dev.lok.json.Json;
import java.util.List;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/// Exports what tab completion needs from picocli's model, as JSON. The build stores the table,
/// because reading every command's annotations would take most of a completion's time.
///
/// Each command has these fields. Only the top command lists the global flags.
///
/// - `commands` has its subcommands by name.
/// - `offered` lists the long name of each flag.
/// - `values` has a [Kind] for each name of a flag that takes the next word as its value.
/// - `attached` has a [Kind] for each flag whose value can only follow `=`.
/// - `words` lists the [Kind] of each argument, and `rest` is that of any further ones.
public final class CompletionTable {
  /// The table's name among the generated resources.
  public static final String FILE = "cli/completion.json";

  /// What a word names.
  public enum Kind {
    BACKEND,
    DIRECTION,
    ROLE,
    RUN,
    SHELL,
    SKILL,
    TEAM,
    WAVE,
    WORKFLOW,
    /// Free text or a file, for which lok offers nothing.
    OTHER
  }

  private CompletionTable() {}

  public static Json of(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    List<String> path = List.of(spec.qualifiedName().split(" "));
    List<OptionSpec> own = spec.options().stream().filter(each -> !each.inherited()).toList();
    var commands = new TreeMap<String, Json>();
    command.getSubcommands().forEach((name, below) -> commands.put(name, of(below)));
    var values = new TreeMap<String, Json>();
    var attached = new TreeMap<String, Json>();
    for (OptionSpec option : own) {
      if (option.arity().max() > 0) {
        for (String name : option.names()) {
          (option.arity().min() > 0 ? values : attached)
              .put(name, Json.of(kindOf(option, path).name()));
        }
      }
    }
    List<PositionalParamSpec> words = spec.positionalParameters();
    boolean repeats = !words.isEmpty() && words.getLast().isMultiValue();
    return Json.object()
        .with("commands", new Json.Obj(commands))
        .with("offered", Json.strings(own.stream().map(OptionSpec::longestName).toList()))
        .with("values", new Json.Obj(values))
        .with("attached", new Json.Obj(attached))
        .with("words", Json.array(words, word -> Json.of(kindOf(word, path).name())))
        .with("rest", (repeats ? kindOf(words.getLast(), path) : Kind.OTHER).name());
  }

  private static Kind kindOf(OptionSpec option, List<String> path) {
    return switch (option.longestName()) {
      case "--backend", "--conductor", "--judge" -> Kind.BACKEND;
      case "--continue" -> Kind.RUN;
      case "--direction" -> Kind.DIRECTION;
      case "--role" -> Kind.ROLE;
      case "--team" -> Kind.TEAM;
      // `skill add` takes names in its source, which lok has not read yet.
      case "--skill" -> path.contains("add") ? Kind.OTHER : Kind.SKILL;
      default -> Kind.OTHER;
    };
  }

  private static Kind kindOf(PositionalParamSpec word, List<String> path) {
    return switch (word.paramLabel()) {
      case "SHELL" -> Kind.SHELL;
      case "SKILL" -> Kind.SKILL;
      case "WORKFLOW" -> Kind.WORKFLOW;
      case "ID" -> path.contains("memory") ? Kind.OTHER : Kind.RUN;
      case "NAME" -> path.contains("new") ? Kind.OTHER : kindOfName(path.get(1));
      default -> Kind.OTHER;
    };
  }

  private static Kind kindOfName(String group) {
    return switch (group) {
      case "skill" -> Kind.SKILL;
      case "wave" -> Kind.WAVE;
      case "workflow" -> Kind.WORKFLOW;
      default -> Kind.OTHER;
    };
  }
}
