package dev.lok.journal;

import static java.util.Objects.requireNonNullElse;

import dev.lok.db.Database;
import dev.lok.db.DatabaseException;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.ProcessLock;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Writes one run to the journal. After a write error it warns once, and the run continues
/// unrecorded.
///
/// A work record is committed before [#add] returns. Data that is only for display waits for the
/// next commit or a short timer, so a step costs one commit.
public final class JournalWriter implements AutoCloseable {
  private static final String LOSS = "; this run goes on, but cannot be resumed";

  private static final Duration FLUSH_INTERVAL = Duration.ofMillis(250);
  private static final Duration BETWEEN_COMMITS = Duration.ofMillis(15);

  private final String id;
  private final JournalFile file;
  private final Clock clock;
  private final Consumer<Diagnostic> warnings;
  private final Queue<Consumer<Database>> pending = new ConcurrentLinkedQueue<>();
  private final ConcurrentHashMap<String, Duration> running = new ConcurrentHashMap<>();
  private final Queue<CompletableFuture<Boolean>> paidCalls = new ConcurrentLinkedQueue<>();
  private final Semaphore flushRequests = new Semaphore(0);
  private final Thread flusher = Thread.ofPlatform().daemon().unstarted(this::keepFlushing);
  private final AtomicLong lastKept = new AtomicLong();
  private final long opened = System.nanoTime();
  private @Nullable ProcessLock runLock;
  private @Nullable Database database;
  private Duration before = Duration.ZERO;

  private JournalWriter(String id, Environment environment, Consumer<Diagnostic> warnings) {
    this.id = id;
    this.file = new JournalFile(environment.directories());
    this.clock = environment.clock();
    this.warnings = warnings;
  }

  /// Opens a writer for a new run, or for resuming the run with the given id.
  ///
  /// @throws DiagnosticException if another process has locked the run
  ///
  /// @throws DiagnosticException if another process has the run
  public static JournalWriter open(
      @Nullable String id, Environment environment, Consumer<Diagnostic> warnings) {
    var writer =
        new JournalWriter(
            requireNonNullElse(id, SafeWrites.randomName().substring(0, 12)),
            environment,
            warnings);
    try {
      writer.database = writer.file.open(warnings);
      writer.runLock =
          ProcessLock.attempt(writer.file.holdOf(writer.id), Duration.ofMillis(300)).orElse(null);
    } catch (DatabaseException e) {
      writer.giveUp(writer.file.explain(e));
    } catch (DiagnosticException e) {
      writer.giveUp("cannot be used (" + e.firstError().message() + ")");
    }
    if (writer.database != null && writer.runLock == null) {
      writer.close();
      throw Diagnostic.error("run " + id + " is running in another process")
          .help("wait for it, or stop it first")
          .usageError();
    }
    return writer;
  }

  public String id() {
    return id;
  }

  /// Whether everything so far is in the journal, so that the run can be resumed.
  public synchronized boolean isKept() {
    return database != null;
  }

  /// Returns the run's elapsed time, which excludes the breaks between attempts.
  public Duration elapsed() {
    return before.plusNanos(System.nanoTime() - opened);
  }

  /// Records the start of an attempt. `earlier` is the time that earlier attempts took.
  public void begin(Path project, String workflow, Instant started, Json recipe, Duration earlier) {
    before = earlier;
    pending.add(open -> HiddenKeys.migrateIfNeeded(open, recipe));
    write(
        "INSERT INTO runs (id, project, workflow, recipe, status, pid, started) VALUES (?, ?, ?, ?, 'running', ?, ?)"
            + " ON CONFLICT (id) DO UPDATE SET recipe = excluded.recipe, status = 'running', pid = excluded.pid, error = ''",
        id,
        project.toString(),
        workflow,
        recipe,
        ProcessHandle.current().pid(),
        started.toEpochMilli());
    flush();
    flusher.start();
  }

  public void expect(String address, boolean isNested, List<String> needs) {
    write(
        "INSERT INTO steps (run, address, nested, needs, attempt_ms) VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT (run, address) DO UPDATE SET needs = ?4, status = 'waiting', attempt_ms = ?5",
        id,
        address,
        isNested,
        String.join("\n", needs),
        before.toMillis());
  }

  /// Notes that a step has started. The journal shows it as running only if it lasts long enough.
  public void start(String address) {
    running.put(address, elapsed());
  }

  /// Records a step's result. A reused step keeps the times of its original execution.
  ///
  /// @param settled whether the run accepted the result, or null to keep an earlier attempt's value
  public void end(
      String address,
      String status,
      String output,
      String error,
      boolean reused,
      @Nullable Boolean settled,
      Duration duration) {
    running.remove(address);
    write(
        "UPDATE steps SET status = ?1, output = ?2, error = ?3, reused = ?4, settled = coalesce(?5, settled),"
            + " offset_ms = iif(?4, offset_ms, ?6), duration_ms = iif(?4, duration_ms, ?7) WHERE run = ?8 AND address = ?9",
        status,
        output,
        error,
        reused,
        settled,
        elapsed().minus(duration).toMillis(),
        duration.toMillis(),
        id,
        address);
  }

  public void settle(String address) {
    write("UPDATE steps SET settled = 1 WHERE run = ? AND address = ?", id, address);
  }

  public void add(WorkRecord work) {
    pending.add(open -> insert(open, LongTexts.store(open, id, work)));
    if (!work.isCall()) {
      flush();
      return;
    }
    // The flusher thread syncs the disk once for all the calls that finish in the meantime.
    var committed = new CompletableFuture<Boolean>();
    paidCalls.add(committed);
    flushRequests.release();
    if (!flusher.isAlive()) {
      flush();
    }
    var _ = committed.join();
  }

  /// Marks successful work as failed, because its step could not use the result.
  public void discard(List<String> keys) {
    keys.forEach(
        key ->
            write(
                "UPDATE work SET state = 'failed' WHERE run = ? AND key = ? AND state = 'ok'",
                id,
                key));
  }

  /// Marks these calls as the ends of a step's conversations. See [StoredConversations].
  public void keepConversations(List<Long> calls) {
    long now = lastKept.updateAndGet(last -> Math.max(last + 1, clock.millis()));
    for (int place = 0; place < calls.size(); place++) {
      write(
          "UPDATE work SET result = json_set(result, '$.kept', ?, '$.place', ?) WHERE run = ? AND number = ?",
          now,
          place,
          id,
          calls.get(place));
    }
  }

  public void finish(String status, String output, String error) {
    // Delete the steps that were removed from the workflow since an earlier attempt.
    write(
        "DELETE FROM steps WHERE run = ? AND ? = 'ok' AND attempt_ms < ?",
        id,
        status,
        before.toMillis());
    write("UPDATE runs SET output = ?, elapsed = ? WHERE id = ?", output, elapsed().toMillis(), id);
    conclude(status, error);
  }

  /// Records how the run ended, and leaves its steps and its output as they are.
  public void conclude(String status, String error) {
    write("UPDATE runs SET status = ?, error = ? WHERE id = ?", status, error, id);
    flush();
    if (status.equals("ok")) {
      var _ = file.holdOf(id).toFile().delete();
    }
  }

  @Override
  public synchronized void close() {
    flusher.interrupt();
    if (database != null) {
      database.close();
      database = null;
    }
    if (runLock != null) {
      runLock.close();
    }
  }

  private void insert(Database open, WorkRecord work) {
    HiddenKeys.migrateIfNeeded(open, work.result());
    WorkRecord.Cost cost = work.cost();
    open.update(
        "INSERT INTO work VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        id,
        work.number(),
        work.address(),
        String.join("\n", work.within()),
        work.key(),
        work.backend(),
        MessageText.keyword(work.state()),
        clock.millis(),
        cost.offset().toMillis(),
        cost.duration().toMillis(),
        cost.usage().calls(),
        cost.usage().inputTokens(),
        cost.usage().outputTokens(),
        RowMapper.nanodollars(cost.usage()),
        cost.cached(),
        cost.notional(),
        work.input(),
        work.result());
  }

  private void write(String sql, @Nullable Object... values) {
    pending.add(open -> open.update(sql, values));
  }

  private synchronized void flush() {
    var calls = new ArrayList<CompletableFuture<Boolean>>();
    for (var call = paidCalls.poll(); call != null; call = paidCalls.poll()) {
      calls.add(call);
    }
    try {
      commit(!calls.isEmpty());
    } finally {
      calls.forEach(call -> call.complete(true));
    }
  }

  /// Commits the pending writes. Every commit survives a killed process. A commit that holds a
  /// `paid` model call is also synced, so that it survives a power cut.
  private void commit(boolean paid) {
    Database open = database;
    if (open == null || (pending.isEmpty() && !paid)) {
      pending.clear();
      return;
    }
    try {
      if (paid) {
        // On macOS, only `fullfsync` makes the drive empty its own cache.
        open.script("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
      }
      open.transaction(
          () -> {
            for (Consumer<Database> next = pending.poll(); next != null; next = pending.poll()) {
              next.accept(open);
            }
          });
      if (paid) {
        open.script("PRAGMA synchronous = NORMAL");
      }
    } catch (DatabaseException e) {
      giveUp(file.explain(e));
    }
  }

  private void keepFlushing() {
    try {
      long noted = System.nanoTime();
      while (true) {
        var _ = flushRequests.tryAcquire(FLUSH_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
        flushRequests.drainPermits();
        if (System.nanoTime() - noted >= FLUSH_INTERVAL.toNanos()) {
          noted = System.nanoTime();
          noteRunning();
        }
        flush();
        Thread.sleep(BETWEEN_COMMITS);
      }
    } catch (InterruptedException e) {
      // The writer was closed.
    }
  }

  private void noteRunning() {
    // An entry cannot be removed during `computeIfPresent`, so this write never follows the step's
    // end.
    for (String address : running.keySet()) {
      running.computeIfPresent(
          address,
          (_, began) -> {
            write(
                "UPDATE steps SET status = 'running', offset_ms = iif(duration_ms = 0, ?, offset_ms) WHERE run = ? AND address = ?",
                began.toMillis(),
                id,
                address);
            return null;
          });
    }
  }

  /// Whether this is the warning that a run has lost its journal.
  public static boolean isLoss(Diagnostic warning) {
    return warning.message().endsWith(LOSS);
  }

  private void giveUp(String reason) {
    if (database != null) {
      database.close();
      database = null;
    }
    warnings.accept(
        Diagnostic.warning("the journal " + reason + LOSS)
            .help("check the free space and the permissions, or set XDG_STATE_HOME"));
  }
}
