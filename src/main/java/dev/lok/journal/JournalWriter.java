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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Writes one run into the journal. If that fails it warns once, and the run goes on without it.
///
/// Work is committed before [#add] returns. What is only there to be shown waits for the next
/// commit, or for a moment, so a step costs one commit.
public final class JournalWriter implements AutoCloseable {
  private static final Duration MOMENT = Duration.ofMillis(250);
  private static final Duration BETWEEN_COMMITS = Duration.ofMillis(15);

  private final String id;
  private final JournalFile file;
  private final Clock clock;
  private final Consumer<Diagnostic> warnings;
  private final Queue<Consumer<Database>> pending = new ConcurrentLinkedQueue<>();
  private final ConcurrentHashMap<String, Duration> running = new ConcurrentHashMap<>();
  private final Queue<CompletableFuture<Boolean>> paidCalls = new ConcurrentLinkedQueue<>();
  private final Semaphore bell = new Semaphore(0);
  private final Thread flusher = Thread.ofPlatform().daemon().unstarted(this::keepFlushing);
  private final long opened = System.nanoTime();
  private @Nullable ProcessLock hold;
  private @Nullable Database database;
  private Duration before = Duration.ZERO;

  private JournalWriter(String id, Environment environment, Consumer<Diagnostic> warnings) {
    this.id = id;
    this.file = new JournalFile(environment.directories());
    this.clock = environment.clock();
    this.warnings = warnings;
  }

  /// For a new run, or with the id of an old one, to resume it.
  ///
  /// @throws DiagnosticException if another process has the run
  public static JournalWriter open(
      @Nullable String id, Environment environment, Consumer<Diagnostic> warnings) {
    var book =
        new JournalWriter(
            requireNonNullElse(id, SafeWrites.randomName().substring(0, 12)),
            environment,
            warnings);
    try {
      book.database = book.file.open(warnings);
      book.hold =
          ProcessLock.attempt(book.file.holdOf(book.id), Duration.ofMillis(300)).orElse(null);
    } catch (DatabaseException e) {
      book.giveUp(book.file.explain(e));
    } catch (DiagnosticException e) {
      book.giveUp("cannot be used (" + e.firstError().message() + ")");
    }
    if (book.database != null && book.hold == null) {
      book.close();
      throw Diagnostic.error("run " + id + " is running in another process")
          .help("wait for it, or stop it first")
          .usageError();
    }
    return book;
  }

  public String id() {
    return id;
  }

  /// Whether all so far is in the journal, so that the run can be resumed.
  public synchronized boolean isKept() {
    return database != null;
  }

  /// The run's own time, which stands still between attempts.
  public Duration elapsed() {
    return before.plusNanos(System.nanoTime() - opened);
  }

  /// `earlier` is how long earlier attempts took.
  public void begin(Path project, String workflow, Instant started, Json recipe, Duration earlier) {
    before = earlier;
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

  /// Only a step that lasts is written down as running.
  public void start(String address) {
    running.put(address, elapsed());
  }

  /// A step that was reused keeps the times of when it really ran.
  ///
  /// @param settled null leaves it as an earlier attempt had it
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
    // The flusher waits for the disk, once for all the calls that end meanwhile.
    var committed = new CompletableFuture<Boolean>();
    paidCalls.add(committed);
    bell.release();
    if (!flusher.isAlive()) {
      flush();
    }
    var _ = committed.join();
  }

  /// Marks work that ended well as failed after all, since its step could not use it.
  public void discard(List<String> keys) {
    keys.forEach(
        key ->
            write(
                "UPDATE work SET state = 'failed' WHERE run = ? AND key = ? AND state = 'ok'",
                id,
                key));
  }

  public void finish(String status, String output, String error) {
    // Such steps have been taken out of the workflow since an earlier attempt.
    write(
        "DELETE FROM steps WHERE run = ? AND ? = 'ok' AND attempt_ms < ?",
        id,
        status,
        before.toMillis());
    write(
        "UPDATE runs SET status = ?, output = ?, error = ?, elapsed = ? WHERE id = ?",
        status,
        output,
        error,
        elapsed().toMillis(),
        id);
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
    if (hold != null) {
      hold.close();
    }
  }

  private void insert(Database open, WorkRecord work) {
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

  /// Any commit outlasts a kill. One that was `paid` for is made to outlast a power cut too.
  private void commit(boolean paid) {
    Database open = database;
    if (open == null || (pending.isEmpty() && !paid)) {
      pending.clear();
      return;
    }
    try {
      if (paid) {
        open.script("PRAGMA synchronous = FULL");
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
        var _ = bell.tryAcquire(MOMENT.toMillis(), TimeUnit.MILLISECONDS);
        bell.drainPermits();
        if (System.nanoTime() - noted >= MOMENT.toNanos()) {
          noted = System.nanoTime();
          noteRunning();
        }
        flush();
        Thread.sleep(BETWEEN_COMMITS);
      }
    } catch (InterruptedException e) {
      // The logbook has closed.
    }
  }

  private void noteRunning() {
    // While a key is computed it cannot be removed, so this never lands after the step's end.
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

  private void giveUp(String reason) {
    if (database != null) {
      database.close();
      database = null;
    }
    warnings.accept(
        Diagnostic.warning("the journal " + reason + "; this run goes on, but cannot be resumed")
            .help("check the free space and the permissions, or set XDG_STATE_HOME"));
  }
}
