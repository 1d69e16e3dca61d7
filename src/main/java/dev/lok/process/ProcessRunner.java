package dev.lok.process;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// Runs programs without a terminal, and cleans up every process that they start.
public final class ProcessRunner {
  /// Input up to this length fits in an empty pipe, so writing it never blocks.
  private static final int SURE_TO_FIT = 128;

  /// How long a caller reads a program's output itself, before a pump's thread takes over.
  private static final int BRIEF_MILLIS = 10;

  private static final boolean HAS_SPARE_CARRIER = Runtime.getRuntime().availableProcessors() > 1;

  private final String markerName;
  private final AtomicLong started;
  private final AtomicInteger awaited;
  private final Set<Integer> groupsLeftBehind;
  private final ExecutorService pumps;
  private final @Nullable ProcessLog log;
  private final @Nullable Confinement confinement;

  public ProcessRunner() {
    // The variable's name is unique, so that a nested lok adds its own marker instead of
    // overwriting this one.
    markerName = "LOK_CHILD_" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    started = new AtomicLong();
    awaited = new AtomicInteger();
    groupsLeftBehind = ConcurrentHashMap.newKeySet();
    pumps =
        Executors.newCachedThreadPool(Thread.ofPlatform().daemon().stackSize(512 * 1024).factory());
    log = null;
    confinement = null;
  }

  private ProcessRunner(
      ProcessRunner shared, @Nullable ProcessLog log, @Nullable Confinement confinement) {
    markerName = shared.markerName;
    started = shared.started;
    awaited = shared.awaited;
    groupsLeftBehind = shared.groupsLeftBehind;
    pumps = shared.pumps;
    this.log = log;
    this.confinement = confinement;
  }

  /// Returns a runner that shares this one's state and records each program it starts in `log`.
  public ProcessRunner loggingTo(ProcessLog log) {
    return new ProcessRunner(this, log, confinement);
  }

  /// Returns a runner that shares this one's state, and whose programs can write only where
  /// `limits` allows. Null sets no limit. A program that cannot be confined is not started.
  public ProcessRunner confinedBy(@Nullable Confinement limits) {
    return new ProcessRunner(this, log, limits);
  }

  /// Why this machine cannot confine programs, or empty if it can. The text follows "because".
  public static Optional<String> whyCannotConfine() {
    return Libc.MAC ? SandboxExec.obstacle() : Landlock.obstacle();
  }

  /// Runs the command and waits for it. A timeout or an interrupt stops its whole process tree.
  public ProcessResult run(ProcessSpec command, OutputListener listener)
      throws IOException, InterruptedException {
    return run(command, listener, false);
  }

  /// Like [#run], but also stops anything that the command leaves in the background.
  public ProcessResult runAndEndLeftovers(ProcessSpec command, OutputListener listener)
      throws IOException, InterruptedException {
    return run(command, listener, true);
  }

  private ProcessResult run(ProcessSpec command, OutputListener listener, boolean endsLeftovers)
      throws IOException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    String marker = markerName + "=" + started.incrementAndGet();
    long startingAt = log == null ? 0 : log.starting(marker);
    SpawnedProcess child = spawn(command, marker);
    if (log != null) {
      log.started(marker, child.pid(), startingAt);
    }
    String stdin = command.stdin();
    Duration timeout = command.timeout();
    Optional<Iterable<String>> dialogue = listener.input();
    if (dialogue.isPresent()) {
      pumps.execute(() -> StreamPump.feed(child.stdin(), dialogue.get()));
    } else if (stdin.length() <= SURE_TO_FIT) {
      StreamPump.feed(child.stdin(), stdin);
    } else {
      pumps.execute(() -> StreamPump.feed(child.stdin(), stdin));
    }
    var pump = new StreamPump(child, listener);
    boolean isAlone = awaited.incrementAndGet() == 1;

    ProcessResult.Ending ending = null;
    try {
      if (!(isAlone && mayBlockBriefly(timeout, listener) && pump.drainFor(BRIEF_MILLIS))) {
        pumps.execute(pump::drain);
      }
      ending =
          timeout.isZero()
              ? pump.ending().get()
              : pump.ending().get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      ending = ProcessResult.Ending.TIMED_OUT;
    } catch (ExecutionException e) {
      throw new IllegalStateException("lost the output of a program", e);
    } finally {
      awaited.decrementAndGet();
      if (endsLeftovers || ending != ProcessResult.Ending.EXITED) {
        var _ = ProcessTree.end(Set.of(child.pid()), List.of(marker + "\0"));
      } else if (hasMembers(child.pid())) {
        groupsLeftBehind.add(child.pid());
      }
      if (log != null) {
        log.ended(marker);
      }
    }
    return pump.completion(ending);
  }

  /// Waking a pump's thread, and being woken by it, takes a good part of a short script's time. So
  /// the caller of a lone program waits by itself at first. That holds a virtual thread's carrier
  /// and delays the timeout, and a listener could make it last.
  private static boolean mayBlockBriefly(Duration timeout, OutputListener listener) {
    return HAS_SPARE_CARRIER
        && listener.equals(OutputListener.NONE)
        && (timeout.isZero() || timeout.toSeconds() > 0);
  }

  /// Exits this process at once. The JVM's own exit waits 300 ms if a socket has been used.
  public static void exit(int status) {
    Libc.call("_exit", status);
  }

  /// Links the C library ahead of time, which is slow on first use.
  public static void warmUp() {
    Libc.call("getpid");
  }

  /// Stops what finished commands left running in the background.
  public void endLeftovers() {
    if (started.get() > 0) {
      // Drop empty groups, because the system may have reused their ids for unrelated processes.
      groupsLeftBehind.removeIf(group -> !hasMembers(group) || ProcessHandle.of(group).isPresent());
      var _ = ProcessTree.end(groupsLeftBehind, List.of(markerName + "="));
    }
  }

  private static boolean hasMembers(int group) {
    return Libc.call("kill", -group, 0) == 0;
  }

  private SpawnedProcess spawn(ProcessSpec command, String marker) throws IOException {
    try {
      return SpawnedProcess.of(command, marker, confinement);
    } catch (StartException e) {
      if (!e.isBareScript()) {
        throw e;
      }
      // Shells run a file without a #! line as a shell script, and users rely on that.
      var words = new ArrayList<>(command.arguments());
      words.addFirst(command.program().toString());
      return SpawnedProcess.of(
          new ProcessSpec(
              ShellWords.SH,
              words,
              command.directory(),
              command.variables(),
              command.stdin(),
              command.timeout()),
          marker,
          confinement);
    }
  }
}
