package dev.lok.journal;

import dev.lok.db.Database;
import dev.lok.db.DatabaseException;
import dev.lok.db.Row;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.process.ProcessLog;
import dev.lok.secret.Secrets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Reads and prunes the journal, the database in which lok records runs.
public final class Journal implements AutoCloseable {
  /// Selects runs with their usage. The query sums before it joins, because SQLite would otherwise
  /// sort a copy of the run for each of its work records.
  private static final String RUNS =
      "WITH chosen AS (%s) SELECT chosen.*, calls, input_tokens, output_tokens, nanodollars FROM chosen"
          + " LEFT JOIN (SELECT run, "
          + RowMapper.USAGE
          + " FROM work WHERE run IN (SELECT id FROM chosen) GROUP BY run)"
          + " ON run = id ORDER BY position DESC";

  private final JournalFile file;
  private final @Nullable Database database;

  /// Opens the journal for reading. If the file does not exist yet, it is not created.
  public Journal(LokDirectories directories, Consumer<Diagnostic> warnings) {
    file = new JournalFile(directories);
    try {
      database = Files.exists(file.path()) ? file.open(warnings) : null;
    } catch (DatabaseException e) {
      throw failure(e);
    }
  }

  /// Stops the programs that outlived a killed run. Does nothing if the run is still active.
  public static void endSurvivors(
      String run, LokDirectories directories, Consumer<Diagnostic> warnings) {
    if (new ProcessLog(run, directories).exists()) {
      holdIdle(run, directories, warnings).ifPresent(ProcessLock::close);
    }
  }

  /// Whether the journal can be read, and has this run.
  public static boolean has(String run, LokDirectories directories) {
    try (var journal = new Journal(directories, _ -> {})) {
      return journal.withId(run).isPresent();
    } catch (DiagnosticException e) {
      return false;
    }
  }

  /// Locks a run against being resumed, and stops the programs that outlived it. Returns empty if
  /// the run is active.
  public static Optional<ProcessLock> holdIdle(
      String run, LokDirectories directories, Consumer<Diagnostic> warnings) {
    Optional<ProcessLock> hold =
        ProcessLock.attempt(new JournalFile(directories).holdOf(run), Duration.ZERO);
    try {
      hold.ifPresent(_ -> new ProcessLog(run, directories).endSurvivors(warnings));
      return hold;
    } catch (RuntimeException e) {
      hold.ifPresent(ProcessLock::close);
      throw e;
    }
  }

  /// Returns the latest runs, newest first. A null `project` selects all projects.
  public List<RunEntry> runs(@Nullable Path project, int most) {
    return runs("?1 IS NULL OR project = ?1", project == null ? null : project.toString(), most);
  }

  /// Looks a run up by its whole id, which is much faster than by the start of it.
  public Optional<RunEntry> withId(String id) {
    return runs("id = ?1", id, 1).stream().findFirst();
  }

  /// Returns the run whose id starts with `id`, or the project's latest run if `id` is null.
  public RunEntry find(@Nullable String id, Path project) {
    List<RunEntry> found =
        id == null ? runs(project, 1) : runs("?1 != '' AND substr(id, 1, length(?1)) = ?1", id, 2);
    if (found.size() != 1) {
      throw Diagnostic.error(
              id == null
                  ? "this project has no run yet"
                  : found.isEmpty()
                      ? "there is no run `" + id + "`"
                      : "several runs start with `" + id + "`")
          .help("`lok runs list --all` shows the runs of every project")
          .usageError();
    }
    return found.getFirst();
  }

  /// Returns the project's latest run that has not succeeded. An active run is chosen only if there
  /// is no other.
  public RunEntry unfinished(Path project) {
    List<RunEntry> open = runs("project = ?1 AND status != 'ok'", project.toString(), 50);
    return open.stream()
        .filter(run -> !run.isRunning())
        .findFirst()
        .or(() -> open.stream().findFirst())
        .orElseThrow(
            () ->
                Diagnostic.error("this project has no unfinished run")
                    .help(
                        "`lok runs list` shows its runs; to repeat part of one, give its id and --from STEP")
                    .usageError());
  }

  /// Loads a run that the caller has locked, and that therefore cannot be running elsewhere.
  public RecordedRun transcriptOfHeld(String id) {
    return recordedRun(
        query(
                RUNS.replace("%s", "SELECT * FROM runs WHERE id = ?"),
                row -> RowMapper.run(row, RunEntry.INTERRUPTED),
                id)
            .stream()
            .findFirst()
            .orElseThrow(
                () ->
                    Diagnostic.error("run " + id + " has just been pruned")
                        .help("start it again")
                        .usageError()));
  }

  public RecordedRun recordedRun(RunEntry run) {
    return new RecordedRun(
        run,
        query(
            "SELECT * FROM steps WHERE run = ? ORDER BY position",
            row -> RowMapper.step(row, run),
            run.id()),
        work(run.id(), "true"));
  }

  /// Returns the run's work records that meet an SQL condition.
  List<WorkRecord> work(String run, String condition) {
    return work(run, condition, 0, Integer.MAX_VALUE);
  }

  /// Returns the same records, with only `parts` parts of each long text, from part `first` on.
  List<WorkRecord> work(String run, String condition, int first, int parts) {
    List<WorkRecord> stored =
        query(
            "SELECT * FROM work WHERE run = ? AND " + condition + " ORDER BY number",
            RowMapper::work,
            run);
    try {
      return database == null ? stored : LongTexts.load(database, run, stored, first, parts);
    } catch (DatabaseException e) {
      throw failure(e);
    }
  }

  int partsOf(String run, long work) {
    try {
      return database == null ? 1 : LongTexts.partsOf(database, run, work);
    } catch (DatabaseException e) {
      throw failure(e);
    }
  }

  /// Sums usage by group. Days are sorted by date, and other groups by number of calls, most first.
  /// The groups by wave leave out the runs that no wave started.
  public List<UsageTotal> spending(UsageTotal.Grouping by, Instant since, ZoneId zone) {
    // SQL groups by quarter of an hour, because midnight falls on one in every time zone.
    String group =
        switch (by) {
          case BACKEND -> "backend";
          case WORKFLOW -> "workflow";
          case DAY -> "time / 900000 * 900000";
          case WAVE -> "recipe ->> '$.settings.wave'";
          case STEP -> "workflow || ': ' || address";
        };
    var sums = new TreeMap<String, UsageTotal>();
    query(
            "SELECT "
                + group
                + " AS name, "
                + RowMapper.USAGE
                + ", sum(iif(notional, nanodollars, NULL)) AS notional, sum(cached) AS cached, sum(duration_ms) AS duration_ms"
                + ", sum(iif(nanodollars IS NULL, calls, 0)) AS unpriced"
                + " FROM work JOIN runs ON runs.id = run WHERE backend != '' AND time >= ? GROUP BY 1 HAVING name IS NOT NULL",
            row ->
                RowMapper.spending(
                    row,
                    by == UsageTotal.Grouping.DAY
                        ? LocalDate.ofInstant(Instant.ofEpochMilli(row.number("name")), zone)
                            .toString()
                        : by == UsageTotal.Grouping.STEP
                            ? withoutRepeats(row.text("name"))
                            : row.text("name")),
            since.toEpochMilli())
        .forEach(part -> sums.merge(part.name(), part, UsageTotal::plus));
    return sums.values().stream()
        .sorted(
            Comparator.comparingInt(
                sum -> by == UsageTotal.Grouping.DAY ? 0 : -sum.usage().calls()))
        .toList();
  }

  /// Returns a text that changes with the list of runs, and when a run's result is written, which
  /// is after its last entry here.
  public String activity() {
    return new RunList(this, null, new Secrets(List.of())).version()
        + RunLog.lastChange(file.directories());
  }

  /// Drops the item and the iteration from each part of an address such as `review[2]#3/scan`.
  private static String withoutRepeats(String address) {
    return address.replaceAll("(\\[\\d+])?(#\\d+)?(?=/|$)", "");
  }

  /// Returns the runs of all projects that started at or before `time`.
  public List<RunEntry> startedBy(Instant time) {
    return runs("started <= ?1", time.toEpochMilli(), Integer.MAX_VALUE);
  }

  /// Deletes the given runs, except active ones, and returns those that were deleted.
  public List<RunEntry> prune(List<RunEntry> runs) {
    List<RunEntry> over =
        runs.stream()
            .filter(run -> !run.isRunning() && !ProcessLock.isHeld(file.holdOf(run.id())))
            .filter(run -> !new RunLog(run.id(), file.directories()).isOpen())
            .toList();
    Database open = database;
    if (open != null && !over.isEmpty()) {
      try {
        open.transaction(
            () -> over.forEach(run -> open.update("DELETE FROM runs WHERE id = ?", run.id())));
        open.compact();
      } catch (DatabaseException e) {
        throw failure(e);
      }
      for (RunEntry run : over) {
        var _ = file.holdOf(run.id()).toFile().delete();
        new ProcessLog(run.id(), file.directories()).delete();
        new RunLog(run.id(), file.directories()).delete();
      }
    }
    return over;
  }

  @Override
  public void close() {
    if (database != null) {
      database.close();
    }
  }

  private List<RunEntry> runs(String condition, @Nullable Object value, int most) {
    return query(
        RUNS.replace(
            "%s", "SELECT * FROM runs WHERE " + condition + " ORDER BY position DESC LIMIT ?2"),
        row -> RowMapper.run(row, statusOf(row)),
        value,
        most);
  }

  /// Returns a run's status. A run whose process has died counts as interrupted.
  String statusOf(Row run) {
    boolean died =
        run.text("status").equals(RunEntry.RUNNING)
            && !file.isHeld(run.text("id"), run.number("pid"));
    return died ? RunEntry.INTERRUPTED : run.text("status");
  }

  <T> List<T> query(String sql, Function<Row, T> read, @Nullable Object... values) {
    try {
      return database == null ? List.of() : database.query(sql, read, values);
    } catch (DatabaseException e) {
      throw failure(e);
    }
  }

  private DiagnosticException failure(DatabaseException e) {
    return Diagnostic.error("the journal " + file.explain(e))
        .help(
            e.isDamaged()
                ? "the next run starts a new one"
                : "check the file and its disk, or upgrade lok")
        .failure();
  }
}
