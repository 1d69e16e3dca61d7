package dev.lok.cli;

import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.edit.Checkpoint;
import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.json.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "prune", description = "Delete old runs from the journal, in every project.")
final class RunsPruneCommand implements Subcommand {
  @Parameters(paramLabel = "ID", description = "Delete these runs, and no others.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--older-than",
      paramLabel = "AGE",
      order = 1,
      description = "Such as 12h or 7d. By default 30d.")
  private String age = "30d";

  @Option(names = "--all", order = 2, description = "Delete every run, however new.")
  private boolean all;

  @Override
  public ExitCode run(Invocation invocation) {
    Instant cutoff = invocation.ago("--older-than", all ? "0s" : age);
    try (Journal journal = invocation.journal()) {
      List<RunEntry> chosen =
          ids.isEmpty()
              ? journal.startedBy(cutoff)
              : ids.stream().map(id -> journal.find(id, invocation.projectRoot())).toList();
      List<RunEntry> deleted = journal.prune(chosen);
      deleted.forEach(
          run ->
              Checkpoint.of(run.id(), invocation.environment().places())
                  .forEach(Checkpoint::discard));
      int running = chosen.size() - deleted.size();
      return invocation.show(
          Json.object().with("deleted", Json.strings(deleted.stream().map(RunEntry::id).toList())),
          List.of(
              Line.of(
                  "Deleted "
                      + Words.count(deleted.size(), "run")
                      + (ids.isEmpty() && !all ? " older than " + age : "")
                      + "."
                      + (running == 0 ? "" : " Left " + running + " running."))));
    }
  }
}
