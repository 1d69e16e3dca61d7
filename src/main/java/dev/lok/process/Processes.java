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
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// Runs programs without a terminal, and answers for everything that they start.
public final class Processes {
  /// Input of this many characters fits an empty pipe, so writing it never waits for the reader.
  private static final int SURE_TO_FIT = 128;

  private final String markerName;
  private final AtomicLong started;
  private final Set<Integer> groupsLeftBehind;
  private final ExecutorService pumps;
  private final @Nullable ProcessLog log;

  public Processes() {
    // The name is unique, so the marker of a lok inside a lok adds to this one and does not hide
    // it.
    markerName = "LOK_CHILD_" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    started = new AtomicLong();
    groupsLeftBehind = ConcurrentHashMap.newKeySet();
    pumps =
        Executors.newCachedThreadPool(Thread.ofPlatform().daemon().stackSize(512 * 1024).factory());
    log = null;
  }

  private Processes(Processes shared, ProcessLog log) {
    markerName = shared.markerName;
    started = shared.started;
    groupsLeftBehind = shared.groupsLeftBehind;
    pumps = shared.pumps;
    this.log = log;
  }

  /// The same processes, with each program that is started through the result noted in the log.
  public Processes loggingTo(ProcessLog log) {
    return new Processes(this, log);
  }

  /// A program that has been started, and whose pipes nobody serves yet.
  public static final class Child {
    private final Spawn spawn;
    private final String marker;
    private final boolean isEarly;

    private Child(Spawn spawn, String marker, boolean isEarly) {
      this.isEarly = isEarly;
      this.spawn = spawn;
      this.marker = marker;
    }
  }

  /// Runs the command to its end. A timeout or an interrupt ends its whole process tree.
  public Completion run(Command command, Watcher watcher) throws IOException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    return finish(start(command, false), command.stdin(), command.timeout(), watcher);
  }

  /// As [#run], but what the command leaves in the background ends with it.
  public Completion runAndEndLeftovers(Command command, Watcher watcher)
      throws IOException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    return finish(start(command, false), command.stdin(), command.timeout(), watcher, true);
  }

  /// Ends this process now. The JVM's own exit waits 300 ms if a socket has been in use.
  public static void exit(int status) {
    Libc.call("_exit", status);
  }

  /// Links the C library's calls, which takes a while the first time.
  public static void warmUp() {
    Libc.call("getpid");
  }

  /// Starts the command on another thread, for [#finish] or [#dismiss].
  public Future<Child> startEarly(Command command) {
    return pumps.submit(() -> start(command, true));
  }

  /// Ends the input of a child that is not needed after all.
  public void dismiss(Future<Child> child) {
    var _ = pumps.submit(() -> finish(child.get(), "", Duration.ZERO, Watcher.NONE));
  }

  /// Gives the child its input, and follows it to its end.
  public Completion finish(Child running, String stdin, Duration timeout, Watcher watcher)
      throws InterruptedException {
    return finish(running, stdin, timeout, watcher, false);
  }

  private Completion finish(
      Child running, String stdin, Duration timeout, Watcher watcher, boolean endsLeftovers)
      throws InterruptedException {
    Spawn child = running.spawn;
    String marker = running.marker;
    if (stdin.length() <= SURE_TO_FIT) {
      Pump.feed(child.stdin(), stdin);
    } else {
      pumps.execute(() -> Pump.feed(child.stdin(), stdin));
    }
    var pump = new Pump(child, watcher);
    if (!running.isEarly || !pump.endsAtOnce()) {
      pumps.execute(pump::drain);
    }

    Completion.Ending ending = null;
    try {
      ending =
          timeout.isZero()
              ? pump.ending().get()
              : pump.ending().get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      ending = Completion.Ending.TIMED_OUT;
    } catch (ExecutionException e) {
      throw new IllegalStateException("lost the output of a program", e);
    } finally {
      if (endsLeftovers || ending != Completion.Ending.EXITED) {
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

  /// Ends what finished commands left running in the background.
  public void endLeftovers() {
    if (started.get() > 0) {
      // Once a group is empty, the system may give its number to a stranger.
      groupsLeftBehind.removeIf(group -> !hasMembers(group) || ProcessHandle.of(group).isPresent());
      var _ = ProcessTree.end(groupsLeftBehind, List.of(markerName + "="));
    }
  }

  private Child start(Command command, boolean isEarly) throws IOException {
    String marker = markerName + "=" + started.incrementAndGet();
    if (log != null) {
      log.starting(marker);
    }
    Spawn child = spawn(command, marker);
    if (log != null) {
      log.started(marker, child.pid());
    }
    return new Child(child, marker, isEarly);
  }

  private static boolean hasMembers(int group) {
    return Libc.call("kill", -group, 0) == 0;
  }

  private static Spawn spawn(Command command, String marker) throws IOException {
    try {
      return Spawn.of(command, marker);
    } catch (StartException e) {
      if (!e.isBareScript()) {
        throw e;
      }
      // Shells run a file that has no #! line as a script, and users count on that.
      var words = new ArrayList<>(command.arguments());
      words.addFirst(command.program().toString());
      return Spawn.of(
          new Command(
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
