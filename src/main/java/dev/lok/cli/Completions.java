package dev.lok.cli;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.startup.CompletionTable;
import dev.lok.cli.startup.CompletionTable.Kind;
import dev.lok.config.BackendSettings;
import dev.lok.files.Resources;
import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.project.Directions;
import dev.lok.project.Workspace;
import dev.lok.skill.SkillLibrary;
import dev.lok.wave.file.WaveCatalog;
import dev.lok.workflow.WorkflowSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Finds the completions for the last word of a command line. If there are none, the shell offers
/// file names.
final class Completions {
  private static final int LATEST_RUNS = 20;

  /// Names come from files. The shell would interpret other characters, so such names are left out.
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}_.,=-]+");

  private final CommandContext context;
  private final Json top =
      Resources.generated(CompletionTable.FILE)
          .flatMap(JsonText::parse)
          .orElseGet(() -> CompletionTable.of(CommandTree.whole()));
  private Json command = top;
  private int arguments;
  private boolean flagsHaveEnded;

  /// The kind of value that the word before the last one asks for, if that word is a flag.
  private Optional<Kind> awaited = Optional.empty();

  private Completions(CommandContext context) {
    this.context = context;
  }

  /// @param start the last word, as far as it has been typed
  static List<String> of(List<String> before, String start, CommandContext context) {
    var line = new Completions(context);
    before.forEach(line::read);
    return Stream.concat(line.candidates(start), Stream.of("help").filter(_ -> before.isEmpty()))
        .filter(word -> word.startsWith(start) && PLAIN.matcher(word).matches())
        .distinct()
        .sorted()
        .toList();
  }

  private void read(String word) {
    if (awaited.isPresent()) {
      awaited = Optional.empty();
    } else if (flagsHaveEnded) {
      arguments++;
    } else if (word.startsWith("-")) {
      flagsHaveEnded = word.equals("--");
      awaited = kindOf("values", word);
    } else if (subcommands().containsKey(word)) {
      command = command.get("commands").get(word);
    } else if (!word.equals("help") || subcommands().isEmpty()) {
      arguments++;
    }
  }

  private Stream<String> candidates(String start) {
    if (awaited.isPresent()) {
      return values(awaited.get(), start);
    }
    if (start.startsWith("-") && !flagsHaveEnded) {
      String flag = start.split("=", 2)[0];
      return start.contains("=")
          ? kindOf("values", flag).or(() -> kindOf("attached", flag)).stream()
              .flatMap(kind -> values(kind, start))
          : Stream.of(command, top).flatMap(each -> each.get("offered").texts().stream());
    }
    List<String> kinds = command.get("words").texts();
    String kind = arguments < kinds.size() ? kinds.get(arguments) : command.get("rest").string();
    return Stream.concat(subcommands().keySet().stream(), names(Kind.valueOf(kind)));
  }

  /// Completes a flag's value. What has been typed up to a comma or `=` stays in front of it.
  private Stream<String> values(Kind kind, String start) {
    String head = start.substring(0, Math.max(start.lastIndexOf(','), start.indexOf('=')) + 1);
    return names(kind).map(name -> head + name);
  }

  private Optional<Kind> kindOf(String field, String flag) {
    return Stream.of(command, top)
        .map(each -> each.get(field).get(flag))
        .filter(kind -> !kind.isNull())
        .map(kind -> Kind.valueOf(kind.string()))
        .findFirst();
  }

  private Map<String, Json> subcommands() {
    return command.get("commands").fields();
  }

  private Stream<String> names(Kind kind) {
    return switch (kind) {
      case BACKEND ->
          context.workspace().backends().all().stream()
              .filter(BackendSettings::enabled)
              .map(BackendSettings::name);
      case DIRECTION -> new Directions(context.workspace()).names().stream();
      case ROLE -> context.workspace().roles(Map.of()).keySet().stream();
      case RUN -> runs();
      case SHELL -> Stream.of("bash", "zsh", "fish");
      case SKILL -> skills();
      case TEAM -> context.workspace().config().teams().keySet().stream();
      case WAVE -> WaveCatalog.namesIn(context.projectRoot().resolve(WaveCatalog.FOLDER)).stream();
      case WORKFLOW -> context.workspace().catalog().all().stream().map(WorkflowSource::name);
      case OTHER -> Stream.empty();
    };
  }

  private Stream<String> runs() {
    try (Journal journal = context.journal()) {
      return journal.runs(context.projectRoot(), LATEST_RUNS).stream().map(RunEntry::id);
    }
  }

  private Stream<String> skills() {
    Workspace workspace = context.workspace();
    var names = new ArrayList<String>();
    for (boolean global : List.of(false, true)) {
      try (SkillLibrary library = context.library(workspace, global, true)) {
        library.entries().forEach(entry -> names.add(entry.name()));
      }
    }
    return names.stream();
  }
}
