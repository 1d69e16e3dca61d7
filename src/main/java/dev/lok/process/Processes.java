package dev.lok.process;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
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

/// Runs programs without a terminal, and answers for everything that they start.
public final class Processes {
  /// Input of this many characters fits an empty pipe, so writing it never waits for the reader.
  private static final int SURE_TO_FIT = 128;

  // The name is unique, so the marker of a lok inside a lok adds to this one and does not hide it.
  private final String markerName =
      "LOK_CHILD_" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  private final AtomicLong started = new AtomicLong();
  private final Set<Integer> groupsLeftBehind = ConcurrentHashMap.newKeySet();
  private final ExecutorService pumps =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().stackSize(512 * 1024).factory());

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
      if (ending != Completion.Ending.EXITED) {
        ProcessTree.end(Set.of(child.pid()), marker + "\0");
      } else if (hasMembers(child.pid())) {
        groupsLeftBehind.add(child.pid());
      }
    }
    return pump.completion(ending);
  }

  /// Ends what finished commands left running in the background.
  public void endLeftovers() {
    if (started.get() > 0) {
      // Once a group is empty, the system may give its number to a stranger.
      groupsLeftBehind.removeIf(group -> !hasMembers(group) || ProcessHandle.of(group).isPresent());
      ProcessTree.end(groupsLeftBehind, markerName + "=");
    }
  }

  private Child start(Command command, boolean isEarly) throws IOException {
    String marker = markerName + "=" + started.incrementAndGet();
    return new Child(spawn(command, marker), marker, isEarly);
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
