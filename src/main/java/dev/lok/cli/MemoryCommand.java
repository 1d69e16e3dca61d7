package dev.lok.cli;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.memory.Memory;
import dev.lok.memory.Recollection;
import dev.lok.project.Workspace;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "memory",
    description = "Search, list or forget what workflows have stored.",
    footer = "%n`lok run discover` fills it for this project.",
    subcommands = {
      MemoryCommand.Search.class,
      MemoryCommand.ListAll.class,
      MemoryCommand.Forget.class
    })
final class MemoryCommand {
  @Command(name = "search", description = "Find what has all of these words.")
  static final class Search implements Subcommand {
    @Parameters(paramLabel = "WORD", arity = "1..*", description = "Words, or their starts.")
    private List<String> words = new ArrayList<>();

    @Override
    public ExitCode run(Invocation invocation) {
      Memory memory = memory(invocation);
      return show(
          invocation,
          memory.search(words),
          "Nothing about that is stored for " + memory.title() + ".");
    }
  }

  @Command(name = "list", description = "List all that is stored for this ecosystem or project.")
  static final class ListAll implements Subcommand {
    @Override
    public ExitCode run(Invocation invocation) {
      Memory memory = memory(invocation);
      return show(
          invocation,
          memory.all(),
          "Nothing is stored for " + memory.title() + ". `lok run discover` makes a start.");
    }
  }

  @Command(name = "forget", description = "Delete entries, with their history.")
  static final class Forget implements Subcommand {
    @Parameters(paramLabel = "ID", description = "The numbers that `list` and `search` show.")
    private List<String> ids = new ArrayList<>();

    @Option(
        names = "--all",
        order = 1,
        description = "Forget all that is stored for this ecosystem or project.")
    private boolean all;

    @Override
    public ExitCode run(Invocation invocation) {
      if (all == !ids.isEmpty()) {
        throw Diagnostic.error("say what to forget")
            .help("give the numbers that `lok memory search` shows, or else --all")
            .refusal();
      }
      Memory memory = memory(invocation);
      List<Recollection> stored = memory.all();
      List<Recollection> chosen =
          all ? stored : ids.stream().distinct().map(id -> find(id, stored, memory)).toList();
      memory.forget(chosen);
      invocation
          .console()
          .status(Line.of("Forgot " + chosen.size() + " of " + stored.size() + "."));
      return show(invocation, chosen, "Nothing was stored.");
    }

    private static Recollection find(String id, List<Recollection> stored, Memory memory) {
      for (Recollection entry : stored) {
        if (id.equals(Long.toString(entry.id()))) {
          return entry;
        }
      }
      throw Diagnostic.error(memory.title() + " has no entry " + id)
          .help("`lok memory search WORD` shows each entry's number")
          .refusal();
    }
  }

  private static Memory memory(Invocation invocation) {
    Workspace workspace = invocation.workspace();
    return Memory.of(workspace.project(), workspace.environment().places());
  }

  private static ExitCode show(Invocation invocation, List<Recollection> entries, String whenNone) {
    var columns = new Columns();
    for (Recollection entry : entries) {
      columns.row(
          Line.of(Style.ACCENT, Long.toString(entry.id())),
          Line.of(Style.DIM, Words.keyword(entry.kind())),
          Line.of(Style.BOLD, Words.glimpse(entry.field("project"), 30)),
          Line.of(Words.glimpse(entry.text(), 1000))
              .add(
                  Style.DIM,
                  entry.field("source").isEmpty()
                      ? ""
                      : "  (" + Words.glimpse(entry.field("source"), 60) + ")"));
      for (Json earlier : entry.superseded()) {
        columns.row(
            Line.EMPTY,
            Line.EMPTY,
            Line.EMPTY,
            Line.of(
                Style.DIM,
                Words.glimpse(
                        earlier.get("property").string() + " was " + earlier.get("value").display(),
                        200)
                    + " on "
                    + earlier.get("time").string().substring(0, 10)));
      }
    }
    return invocation.show(
        Memory.toJson(entries), entries.isEmpty() ? List.of(Line.of(whenNone)) : columns.lines());
  }
}
