package dev.lok.cli.plan;

import dev.lok.arf.Reasoning;
import dev.lok.arf.RecordStore;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "arf",
    description = "Keep reasoning records: notes in git on what a commit does and why.",
    subcommands = {
      ArfCommand.Init.class,
      ArfCommand.Add.class,
      ArfCommand.Log.class,
      ArfCommand.Graph.class,
      ArfCommand.Diff.class,
      ArfCommand.Sync.class
    })
@Example("lok arf log")
public final class ArfCommand {
  @Command(
      name = "init",
      description = "Set up the folder .arf, which keeps the records on the git branch `arf`.")
  @Example("lok arf init")
  static final class Init implements Subcommand {
    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      Path folder = RecordStore.init(context.environment(), context.processes()).branch().top();
      return context.show(
          Json.object().with("folder", folder.toString()),
          List.of(
              Line.of(
                  "Records are in "
                      + context.environment().display(folder)
                      + ", on the branch `arf`.")));
    }
  }

  @Command(name = "record", description = "Record the reasoning behind a commit.")
  @Example("lok arf record --what \"Retry the upload\" --why \"The CDN drops connections\"")
  static final class Add implements Subcommand {
    @Option(
        names = "--what",
        required = true,
        paramLabel = "TEXT",
        order = 1,
        description = "What is being done.")
    private String what = "";

    @Option(
        names = "--why",
        required = true,
        paramLabel = "TEXT",
        order = 2,
        description = "The reason for this approach.")
    private String why = "";

    @Option(names = "--how", paramLabel = "TEXT", order = 3, description = "How it is done.")
    private String how = "";

    @Option(
        names = "--backup",
        paramLabel = "TEXT",
        order = 4,
        description = "What to do if it fails.")
    private String backup = "";

    @Option(
        names = "--commit",
        paramLabel = "REV",
        order = 5,
        description = "The commit that the record describes. The default is HEAD.")
    private String commit = "HEAD";

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      if (what.isBlank() || why.isBlank()) {
        throw Diagnostic.error("--what and --why cannot be empty")
            .help("give each of them a sentence")
            .usageError();
      }
      Path file =
          records(context)
              .add(
                  new Reasoning(
                      what,
                      why,
                      how,
                      backup,
                      context.environment().variable("ARF_AGENT").orElse("lok"),
                      "",
                      ""),
                  commit);
      return context.show(
          Json.object().with("file", file.toString()),
          List.of(Line.of("Wrote " + context.environment().display(file) + ".")));
    }
  }

  @Command(name = "log", description = "List the records, newest first.")
  @Example("lok arf log --json")
  static final class Log implements Subcommand {
    @Override
    public ExitCode run(CommandContext context) {
      List<Reasoning> all = records(context).all(context.console()::report);
      var lines = new ArrayList<Line>();
      for (Reasoning each : all) {
        lines.add(
            Line.of(Style.CAUTION, each.commit().substring(0, Math.min(8, each.commit().length())))
                .add(Style.DIM, "  " + each.timestamp() + "  " + each.agent()));
        lines.addAll(describe(each, "  "));
      }
      return context.show(
          Json.object().with("records", Json.array(all, Reasoning::toJson)),
          all.isEmpty() ? List.of(Line.of("There is no record yet.")) : lines);
    }
  }

  @Command(name = "graph", description = "Show the latest commits with their records.")
  @Example("lok arf graph")
  static final class Graph implements Subcommand {
    @Option(
        names = {"-n", "--limit"},
        paramLabel = "N",
        order = 1,
        description = "How many commits to show. The default is 20.")
    private int most = 20;

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      List<RecordStore.Commit> commits =
          records(context).history("HEAD", most, context.console()::report);
      var lines = new ArrayList<Line>();
      for (RecordStore.Commit commit : commits) {
        lines.add(Line.of(Style.ACCENT, "● ").add(title(commit)));
        commit.records().forEach(each -> lines.addAll(describe(each, "│   ")));
      }
      return context.show(
          Json.object().with("commits", Json.array(commits, RecordStore.Commit::toJson)), lines);
    }
  }

  @Command(name = "diff", description = "Show one commit's reasoning, then its changes.")
  @Example("lok arf diff")
  static final class Diff implements Subcommand {
    @Parameters(
        paramLabel = "REV",
        arity = "0..1",
        description = "The commit to show. The default is HEAD.")
    private String revision = "HEAD";

    @Option(names = "--full", order = 1, description = "Show the whole patch instead of a summary.")
    private boolean inFull;

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      RecordStore records = records(context);
      RecordStore.Commit commit =
          records.history(revision, 1, context.console()::report).getFirst();
      String changes = records.changes(commit.id(), inFull);
      var lines = new ArrayList<>(List.of(title(commit)));
      commit.records().forEach(each -> lines.addAll(describe(each, "  ")));
      lines.add(commit.records().isEmpty() ? Line.of(Style.DIM, "  no record\n") : Line.EMPTY);
      lines.addAll(StatusSymbols.diff(changes));
      return context.show(commit.toJson().with("changes", changes), lines);
    }
  }

  @Command(
      name = "sync",
      description = "Fetch records from the git remote `origin`, and push yours to it.")
  @Example("lok arf sync")
  static final class Sync implements Subcommand {
    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      RecordStore records = records(context);
      records.sync();
      int count = records.all(context.console()::report).size();
      return context.show(
          Json.object().with("records", count),
          List.of(Line.of("In step with origin: " + MessageText.count(count, "record") + ".")));
    }
  }

  private static RecordStore records(CommandContext context) {
    return RecordStore.required(context.environment(), context.processes());
  }

  private static Line title(RecordStore.Commit commit) {
    return Line.of(Style.CAUTION, commit.id().substring(0, 8) + " ")
        .add(Style.BOLD, commit.subject());
  }

  private static List<Line> describe(Reasoning reasoning, String indent) {
    Json fields = reasoning.toJson();
    var lines = new ArrayList<Line>();
    for (String key : List.of("what", "why", "how", "backup")) {
      String text = fields.get(key).string();
      if (!text.isEmpty()) {
        lines.add(
            Line.of(Style.DIM, indent + key + ": ")
                .add(text.strip().replace("\n", "\n" + indent + "  ")));
      }
    }
    return lines;
  }
}
