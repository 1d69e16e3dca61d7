package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.Checkpoint;
import dev.lok.eval.history.CheckFolder;
import dev.lok.files.Backups;
import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.run.attempt.AbandonedWorkspaces;
import dev.lok.run.branch.BranchPlan;
import dev.lok.worktree.AttemptStore;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "prune", description = "Delete the records of old runs, in every project.")
@Example("lok runs prune --older-than 30d")
final class RunsPruneCommand implements Subcommand {
  @Parameters(paramLabel = "ID", description = "Delete only these runs.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--older-than",
      paramLabel = "AGE",
      order = 1,
      description =
          "Delete only runs older than this, for example 12h or 7d. The default is 30d, unless you give an ID or --all.")
  private @Nullable String age;

  @Option(
      names = "--all",
      order = 2,
      description = "Delete new runs too, unless --older-than is given.")
  private boolean all;

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    String limit = age == null && ids.isEmpty() && !all ? "30d" : age;
    Instant cutoff =
        limit == null ? Instant.ofEpochMilli(Long.MAX_VALUE) : context.ago("--older-than", limit);
    try (Journal journal = context.journal()) {
      List<RunEntry> chosen =
          ids.isEmpty()
              ? journal.startedBy(cutoff)
              : ids.stream()
                  .map(id -> journal.find(id, context.projectRoot()))
                  .filter(run -> !run.started().isAfter(cutoff))
                  .distinct()
                  .toList();
      var store = new AttemptStore(context.environment());
      int workspaces =
          new AbandonedWorkspaces(store, context.console()::report)
              .remove(ids.isEmpty() ? journal.runs(null, Integer.MAX_VALUE) : chosen);
      if (ids.isEmpty()) {
        workspaces +=
            CheckFolder.removeAbandoned(
                context.environment().directories(), context.console()::report);
      }
      List<RunEntry> kept =
          chosen.stream().filter(run -> !run.isRunning() && mustKeep(run.id(), context)).toList();
      List<RunEntry> deleted =
          journal.prune(chosen.stream().filter(run -> !kept.contains(run)).toList());
      deleted.forEach(
          run ->
              Checkpoint.of(run.id(), context.environment().directories())
                  .forEach(Checkpoint::discard));
      deleted.forEach(run -> store.remove(run.id()));
      deleted.forEach(
          run ->
              BranchPlan.of(run)
                  .ifPresent(plan -> plan.removeFolder(context.environment().directories())));
      int running = chosen.size() - kept.size() - deleted.size();
      return context.show(
          Json.object()
              .with("deleted", Json.array(deleted, run -> Json.of(run.id())))
              .with("kept", Json.array(kept, run -> Json.of(run.id())))
              .with("workspaces", workspaces),
          List.of(
              Line.of(
                  "Deleted "
                      + MessageText.count(deleted.size(), "run")
                      + (limit == null ? "" : " older than " + limit)
                      + "."
                      + (workspaces == 0
                          ? ""
                          : " Removed "
                              + MessageText.count(workspaces, "abandoned workspace")
                              + ".")
                      + (running == 0 ? "" : " Left " + running + " running.")
                      + (kept.isEmpty()
                          ? ""
                          : " Kept " + kept.size() + " with unfinished edits."))));
    }
  }

  /// A run whose edits were neither accepted nor undone may hold the only copy of the original
  /// files, so it is kept. If the user names that run, the files are backed up and the run is
  /// deleted.
  private boolean mustKeep(String run, CommandContext context) {
    Environment environment = context.environment();
    try {
      List<Checkpoint> unfinished =
          Checkpoint.of(run, environment.directories()).stream()
              .filter(Checkpoint::isUnfinished)
              .toList();
      if (!ids.isEmpty()) {
        unfinished.forEach(checkpoint -> backUp(checkpoint, context));
        return false;
      }
      List<String> paths =
          unfinished.stream().flatMap(each -> each.pathsNotBack().stream()).distinct().toList();
      if (!paths.isEmpty()) {
        context
            .console()
            .report(
                Diagnostic.warning(
                        "run "
                            + run
                            + " is kept, since only it can restore "
                            + String.join(", ", paths))
                    .help(
                        "`lok runs undo "
                            + run
                            + "` restores the files; `lok runs prune "
                            + run
                            + "` backs them up and deletes the run"));
      }
      return !paths.isEmpty();
    } catch (DiagnosticException e) {
      context
          .console()
          .report(
              Diagnostic.warning("run " + run + " is kept: " + e.firstError().message())
                  .help(e.firstError().help()));
      return true;
    }
  }

  private static void backUp(Checkpoint checkpoint, CommandContext context) {
    Environment environment = context.environment();
    var backups = new Backups(environment.directories(), environment.clock().instant());
    for (Path copy : checkpoint.backUpEarlierFiles(backups)) {
      context
          .console()
          .report(
              Diagnostic.warning(
                  "a file as it was before run "
                      + checkpoint.run()
                      + " is backed up as "
                      + environment.display(copy)));
    }
  }
}
