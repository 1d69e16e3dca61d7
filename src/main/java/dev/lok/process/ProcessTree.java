package dev.lok.process;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/// Finds and stops all processes that some of lok's children started.
///
/// No single test finds them all. Following parents misses orphans, the session id misses daemons,
/// and the marker variable misses `env -i` and the programs whose variables macOS hides. A process
/// that passes any of the three tests is included.
final class ProcessTree {
  private static final Duration TIME_TO_CLEAN_UP = Duration.ofSeconds(2);
  private static final Duration TIME_TO_DIE = Duration.ofSeconds(1);

  private static final int CTL_KERN = 1;
  private static final int KERN_PROCARGS2 = 49;

  private final Set<Integer> sessions;
  private final List<String> markers;
  private final Set<ProcessHandle> members = new HashSet<>();

  /// The number of processes found running, and the pids that survived even SIGKILL.
  record Result(long found, List<Long> stillRunning) {}

  private ProcessTree(Set<Integer> sessions, List<String> markers) {
    this.sessions = sessions;
    this.markers = markers;
  }

  /// Sends SIGTERM, waits briefly, then sends SIGKILL. An interrupt does not cut this short.
  ///
  /// @param markers prefixes of the marker variables, as they appear in a process's environment
  static Result end(Set<Integer> sessions, List<String> markers) {
    var tree = new ProcessTree(sessions, markers);
    // List every process before the first signal, because a dead parent no longer leads to its
    // children.
    if (!tree.search()) {
      return new Result(0, List.of());
    }
    int found = tree.running().size();
    tree.members.forEach(ProcessHandle::destroy);
    tree.awaitEnd(TIME_TO_CLEAN_UP);
    // Search again each round, because the survivors may still be starting processes.
    for (int round = 0; round < 10 && tree.search(); round++) {
      tree.members.forEach(ProcessHandle::destroyForcibly);
    }
    tree.awaitEnd(TIME_TO_DIE);
    return new Result(found, tree.running());
  }

  /// Returns the process's start time, which distinguishes it from a later process with the same
  /// pid. The result is empty if the process does not exist.
  static String birthOf(long pid) {
    if (Libc.MAC) {
      return ProcessHandle.of(pid)
          .flatMap(process -> process.info().startInstant())
          .map(Instant::toString)
          .orElse("");
    }
    // Java's start time shifts when the clock is set, so use field 22, the ticks since boot.
    String stat = describe(pid, "stat");
    String[] fields = stat.substring(stat.lastIndexOf(')') + 1).split(" ", 22);
    return fields.length < 22 ? "" : fields[20] + "@" + Boot.ID;
  }

  private List<Long> running() {
    return members.stream()
        .filter(ProcessTree::isRunning)
        .map(ProcessHandle::pid)
        .sorted()
        .toList();
  }

  private void awaitEnd(Duration most) {
    boolean interrupted = Thread.interrupted();
    long until = System.nanoTime() + most.toNanos();
    while (members.stream().anyMatch(ProcessTree::isRunning) && System.nanoTime() - until < 0) {
      try {
        Thread.sleep(10);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /// Adds the processes that currently match, and returns whether any member is still running.
  private boolean search() {
    ProcessHandle self = ProcessHandle.current();
    for (long pid : allPids()) {
      if (pid != self.pid() && (sessions.contains(Libc.call("getsid", pid)) || hasMarker(pid))) {
        ProcessHandle.of(pid).ifPresent(members::add);
      }
    }
    if (members.isEmpty()) {
      return false;
    }
    var children = new HashMap<ProcessHandle, List<ProcessHandle>>();
    for (ProcessHandle process :
        ProcessHandle.allProcesses().filter(each -> !each.equals(self)).toList()) {
      process
          .parent()
          .ifPresent(
              parent -> children.computeIfAbsent(parent, _ -> new ArrayList<>()).add(process));
    }
    for (var parents = new ArrayDeque<>(members); !parents.isEmpty(); ) {
      children.getOrDefault(parents.pop(), List.of()).stream()
          .filter(members::add)
          .forEach(parents::add);
    }
    return members.stream().anyMatch(ProcessTree::isRunning);
  }

  private boolean hasMarker(long pid) {
    String variables = Libc.MAC ? variablesIn(macArguments(pid)) : describe(pid, "environ");
    return markers.stream().anyMatch(variables::contains);
  }

  /// Asks macOS what a process was started with. The answer is empty if the process has ended or is
  /// another user's.
  private static byte[] macArguments(long pid) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment name = arena.allocate(3L * Integer.BYTES, Integer.BYTES);
      Libc.view(name).putInt(CTL_KERN).putInt(KERN_PROCARGS2).putInt((int) pid);
      MemorySegment size = arena.allocate(Long.BYTES, Long.BYTES);
      // Without a buffer, `sysctl` gives the size that it needs.
      if (Libc.call("sysctl", name.address(), 3, 0, size.address()) != 0) {
        return new byte[0];
      }
      MemorySegment buffer = arena.allocate(Libc.view(size).getLong());
      if (Libc.call("sysctl", name.address(), 3, buffer.address(), size.address()) != 0) {
        return new byte[0];
      }
      var answer = new byte[(int) Libc.view(size).getLong()];
      Libc.view(buffer).get(answer);
      return answer;
    }
  }

  /// Returns the variables in an answer to `KERN_PROCARGS2`, each ended by a NUL as in `/proc`.
  ///
  /// The answer holds the number of arguments, the program's path padded with NULs, the arguments,
  /// and the variables. macOS leaves the variables out for a program that it protects.
  static String variablesIn(byte[] answer) {
    if (answer.length < Integer.BYTES) {
      return "";
    }
    int arguments = ByteBuffer.wrap(answer).order(ByteOrder.LITTLE_ENDIAN).getInt();
    String text = new String(answer, StandardCharsets.ISO_8859_1).substring(Integer.BYTES);
    String[] parts = text.replaceFirst("^[^\0]*\0+", "").split("\0", arguments + 1);
    return parts.length > arguments ? parts[arguments] : "";
  }

  /// Lists pids from `/proc` if possible. Java's own list reads a file per process, which is too
  /// slow for a search after every backend call.
  private static List<Long> allPids() {
    String[] names = new File("/proc").list();
    return names == null || names.length == 0
        ? ProcessHandle.allProcesses().map(ProcessHandle::pid).toList()
        : Stream.of(names)
            .filter(name -> Character.isDigit(name.charAt(0)))
            .map(Long::valueOf)
            .toList();
  }

  /// Treats a zombie as dead. In a container whose first process reaps nothing, a dead orphan stays
  /// a zombie forever.
  private static boolean isRunning(ProcessHandle process) {
    String stat = describe(process.pid(), "stat");
    return process.isAlive() && !stat.startsWith(") Z", stat.lastIndexOf(')'));
  }

  private static String describe(long pid, String file) {
    return read("/proc/" + pid + "/" + file);
  }

  /// Holds the boot id, so that it is read only at first use.
  private static final class Boot {
    static final String ID = read("/proc/sys/kernel/random/boot_id").strip();
  }

  private static String read(String file) {
    try (var in = new FileInputStream(file)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return ""; // The process has ended or is another user's, or this is not Linux.
    }
  }
}
