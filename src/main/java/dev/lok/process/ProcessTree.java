package dev.lok.process;

import java.io.FileInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// Ends everything that some children started.
///
/// No single sign finds it all. Descent misses orphans, the session misses daemons, and the marker
/// variable misses `env -i` and needs Linux. A process with any one of the three belongs.
final class ProcessTree {
  private static final Duration TIME_TO_CLEAN_UP = Duration.ofSeconds(2);

  private final Set<Integer> sessions;
  private final String marker;
  private final Set<ProcessHandle> members = new HashSet<>();

  private ProcessTree(Set<Integer> sessions, String marker) {
    this.sessions = sessions;
    this.marker = marker;
  }

  /// Sends SIGTERM, waits a moment, then sends SIGKILL. An interrupt does not cut this short.
  ///
  /// @param marker the start of the marker variable, as it stands in a process's environment
  static void end(Set<Integer> sessions, String marker) {
    var tree = new ProcessTree(sessions, marker);
    // List them all before the first signal: a parent that dies takes the trail with it.
    tree.search();
    tree.members.forEach(ProcessHandle::destroy);
    boolean interrupted = Thread.interrupted();
    long until = System.nanoTime() + TIME_TO_CLEAN_UP.toNanos();
    while (tree.members.stream().anyMatch(ProcessTree::isRunning)
        && System.nanoTime() - until < 0) {
      try {
        Thread.sleep(20);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    // Those that are left may be starting others meanwhile.
    for (int round = 0; round < 10 && tree.search(); round++) {
      tree.members.forEach(ProcessHandle::destroyForcibly);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /// Adds what belongs now, and says whether any member still runs.
  private boolean search() {
    var children = new HashMap<ProcessHandle, List<ProcessHandle>>();
    for (ProcessHandle process : ProcessHandle.allProcesses().toList()) {
      process
          .parent()
          .ifPresent(
              parent -> children.computeIfAbsent(parent, _ -> new ArrayList<>()).add(process));
      if (sessions.contains(Libc.call("getsid", process.pid()))
          || describe(process, "environ").contains(marker)) {
        members.add(process);
      }
    }
    for (var parents = new ArrayDeque<>(members); !parents.isEmpty(); ) {
      children.getOrDefault(parents.pop(), List.of()).stream()
          .filter(members::add)
          .forEach(parents::add);
    }
    return members.stream().anyMatch(ProcessTree::isRunning);
  }

  /// In a container whose first process reaps nothing, a dead orphan stays a zombie for good.
  private static boolean isRunning(ProcessHandle process) {
    String stat = describe(process, "stat");
    return process.isAlive() && !stat.startsWith(") Z", stat.lastIndexOf(')'));
  }

  private static String describe(ProcessHandle process, String file) {
    try (var in = new FileInputStream("/proc/" + process.pid() + "/" + file)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return ""; // It has ended, it is another user's, or this is not Linux.
    }
  }
}
