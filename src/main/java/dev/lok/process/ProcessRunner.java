package dev.lok.process;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// Runs programs without a terminal, and answers for everything that they start.
public final class ProcessRunner {
  /// Input of this many characters fits an empty pipe, so writing it never waits for the reader.
  private static final int SURE_TO_FIT = 128;

  private final String markerName;
  private final AtomicLong started;
  private final Set<Integer> groupsLeftBehind;
  private final ExecutorService pumps;
  private final @Nullable ProcessLog log;

  public ProcessRunner() {
    // The name is unique, so the marker of a lok inside a lok adds to this one and does not hide
    // it.
    markerName = "LOK_CHILD_" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    started = new AtomicLong();
    groupsLeftBehind = ConcurrentHashMap.newKeySet();
    pumps =
        Executors.newCachedThreadPool(Thread.ofPlatform().daemon().stackSize(512 * 1024).factory());
    log = null;
  }

  private ProcessRunner(ProcessRunner shared, ProcessLog log) {
    markerName = shared.markerName;
    started = shared.started;
    groupsLeftBehind = shared.groupsLeftBehind;
    pumps = shared.pumps;
    this.log = log;
  }

  /// The same processes, with each program that is started through the result noted in the log.
  public ProcessRunner loggingTo(ProcessLog log) {
    return new ProcessRunner(this, log);
  }

  /// Runs the command to its end. A timeout or an interrupt ends its whole process tree.
  public ProcessResult run(ProcessSpec command, OutputListener watcher)
      throws IOException, InterruptedException {
    return run(command, watcher, false);
  }

  /// As [#run], but what the command leaves in the background ends with it.
  public ProcessResult runAndEndLeftovers(ProcessSpec command, OutputListener watcher)
      throws IOException, InterruptedException {
    return run(command, watcher, true);
  }

  private ProcessResult run(ProcessSpec command, OutputListener watcher, boolean endsLeftovers)
      throws IOException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    String marker = markerName + "=" + started.incrementAndGet();
    if (log != null) {
      log.starting(marker);
    }
    SpawnedProcess child = spawn(command, marker);
    if (log != null) {
      log.started(marker, child.pid());
    }
    String stdin = command.stdin();
    Duration timeout = command.timeout();
    if (stdin.length() <= SURE_TO_FIT) {
      StreamPump.feed(child.stdin(), stdin);
    } else {
      pumps.execute(() -> StreamPump.feed(child.stdin(), stdin));
    }
    var pump = new StreamPump(child, watcher);
    pumps.execute(pump::drain);

    ProcessResult.Ending ending = null;
    try {
      ending =
          timeout.isZero()
              ? pump.ending().get()
              : pump.ending().get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      ending = ProcessResult.Ending.TIMED_OUT;
    } catch (ExecutionException e) {
      throw new IllegalStateException("lost the output of a program", e);
    } finally {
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

  /// Ends this process now. The JVM's own exit waits 300 ms if a socket has been in use.
  public static void exit(int status) {
    Libc.call("_exit", status);
  }

  /// Links the C library's calls, which takes a while the first time.
  public static void warmUp() {
    Libc.call("getpid");
  }

  /// Ends what finished commands left running in the background.
  public void endLeftovers() {
    if (started.get() > 0) {
      // Once a group is empty, the system may give its number to a stranger.
      groupsLeftBehind.removeIf(group -> !hasMembers(group) || ProcessHandle.of(group).isPresent());
      var _ = ProcessTree.end(groupsLeftBehind, List.of(markerName + "="));
    }
  }

  private static boolean hasMembers(int group) {
    return Libc.call("kill", -group, 0) == 0;
  }

  private static SpawnedProcess spawn(ProcessSpec command, String marker) throws IOException {
    try {
      return SpawnedProcess.of(command, marker);
    } catch (StartException e) {
      if (!e.isBareScript()) {
        throw e;
      }
      // Shells run a file that has no #! line as a script, and users count on that.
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
          marker);
    }
  }
}
