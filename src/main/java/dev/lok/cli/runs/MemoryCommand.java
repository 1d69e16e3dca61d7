package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.memory.Memory;
import dev.lok.memory.MemoryEntry;
import dev.lok.project.Workspace;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "memory",
    description = "Search, list or delete the facts that workflows have stored.",
    footer = "%n`lok run discover` stores facts about this project.",
    subcommands = {
      MemoryCommand.Search.class,
      MemoryCommand.ListAll.class,
      MemoryCommand.Forget.class
    })
@Example("lok memory list")
public final class MemoryCommand {
  @Command(name = "search", description = "Find the entries that contain all of the given words.")
  @Example("lok memory search billing queue")
  static final class Search implements Subcommand {
    @Parameters(paramLabel = "WORD", arity = "1..*", description = "Words or beginnings of words.")
    private List<String> words = new ArrayList<>();

    @Override
    public ExitCode run(CommandContext context) {
      Memory memory = memory(context);
      return show(
          context,
          memory.search(words),
          "Nothing about that is stored for " + memory.title() + ".");
    }
  }

  @Command(name = "list", description = "List every entry of this project or its ecosystem.")
  @Example("lok memory list --json")
  static final class ListAll implements Subcommand {
    @Override
    public ExitCode run(CommandContext context) {
      Memory memory = memory(context);
      return show(
          context,
          memory.all(),
          "Nothing is stored for " + memory.title() + ". `lok run discover` makes a start.");
    }
  }

  @Command(name = "forget", description = "Delete entries, with their history.")
  @Example("lok memory forget 12")
  static final class Forget implements Subcommand {
    @Parameters(
        paramLabel = "ID",
        description = "The entries' numbers, as `list` and `search` show them.")
    private List<String> ids = new ArrayList<>();

    @Option(
        names = "--all",
        order = 1,
        description = "Delete every entry of this project or its ecosystem.")
    private boolean all;

    @Override
    public ExitCode run(CommandContext context) {
      if (all == !ids.isEmpty()) {
        throw Diagnostic.error("no entry was named")
            .help("give the numbers that `lok memory search` shows, or else --all")
            .usageError();
      }
      Memory memory = memory(context);
      List<MemoryEntry> stored = memory.all();
      List<MemoryEntry> chosen =
          all ? stored : ids.stream().distinct().map(id -> find(id, stored, memory)).toList();
      memory.forget(chosen);
      context.console().status(Line.of("Forgot " + chosen.size() + " of " + stored.size() + "."));
      return show(context, chosen, "Nothing was stored.");
    }

    private static MemoryEntry find(String id, List<MemoryEntry> stored, Memory memory) {
      for (MemoryEntry entry : stored) {
        if (id.equals(Long.toString(entry.id()))) {
          return entry;
        }
      }
      throw Diagnostic.error(memory.title() + " has no entry " + id)
          .help("`lok memory search WORD` shows each entry's number")
          .usageError();
    }
  }

  private static Memory memory(CommandContext context) {
    Workspace workspace = context.workspace();
    return Memory.of(workspace.project(), workspace.environment().directories());
  }

  private static ExitCode show(CommandContext context, List<MemoryEntry> entries, String whenNone) {
    var columns = new Columns();
    for (MemoryEntry entry : entries) {
      columns.row(
          Line.of(Style.ACCENT, Long.toString(entry.id())),
          Line.of(Style.DIM, MessageText.keyword(entry.kind())),
          Line.of(Style.BOLD, MessageText.glimpse(entry.field("project"), 30)),
          Line.of(MessageText.glimpse(entry.text(), 1000))
              .add(
                  Style.DIM,
                  entry.field("source").isEmpty()
                      ? ""
                      : "  (" + MessageText.glimpse(entry.field("source"), 60) + ")"));
      for (Json earlier : entry.superseded()) {
        columns.row(
            Line.EMPTY,
            Line.EMPTY,
            Line.EMPTY,
            Line.of(
                Style.DIM,
                MessageText.glimpse(
                        earlier.get("property").string() + " was " + earlier.get("value").display(),
                        200)
                    + " on "
                    + earlier.get("time").string().substring(0, 10)));
      }
    }
    return context.show(
        Memory.toJson(entries), entries.isEmpty() ? List.of(Line.of(whenNone)) : columns.lines());
  }
}
