package dev.lok.process;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/// Runs programs without a terminal, and answers for everything that they start.
public final class Processes {
  // The name is unique, so the marker of a lok inside a lok adds to this one and does not hide it.
  private final String markerName =
      "LOK_CHILD_" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  private final AtomicLong started = new AtomicLong();
  private final Set<Integer> groupsLeftBehind = ConcurrentHashMap.newKeySet();
  private final ExecutorService pumps =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().stackSize(512 * 1024).factory());

  /// Runs the command to its end. A timeout or an interrupt ends its whole process tree.
  public Completion run(Command command, Watcher watcher) throws IOException, InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    String marker = markerName + "=" + started.incrementAndGet();
    Spawn child = spawn(command, marker);
    if (command.stdin().isEmpty()) {
      Spawn.close(child.stdin());
    } else {
      pumps.execute(() -> Pump.feed(child.stdin(), command.stdin()));
    }
    var pump = new Pump(child, watcher);
    pumps.execute(pump::drain);

    Completion.Ending ending = null;
    try {
      ending =
          command.timeout().isZero()
              ? pump.ending().get()
              : pump.ending().get(command.timeout().toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      ending = Completion.Ending.TIMED_OUT;
    } catch (ExecutionException e) {
      throw new IllegalStateException("lost the output of " + command.program(), e);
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
