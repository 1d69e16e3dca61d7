package dev.lok.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.FileErrors;
import dev.lok.files.LokDirectories;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Records on disk which programs a run is waiting for, so that another lok process can stop them
/// after a `kill -9`. It does not list what a finished program left in the background.
///
/// After the version line, each line is `start MARKER`, `pid MARKER PID BIRTH` or `end MARKER`.
public final class ProcessLog implements AutoCloseable {
  private static final String VERSION = "version 1";

  private static final int CLOCK_BOOTTIME = 7;
  private static final Duration TICK = Duration.ofMillis(10);

  private final Path file;
  private @Nullable FileOutputStream out;

  /// The end of every birth. It is set once `/proc` has shown that it counts ticks as lok does.
  private volatile @Nullable String bootId;

  /// The file is not created until the first program starts.
  public ProcessLog(String run, LokDirectories directories) {
    file = directories.state().resolve("running").resolve(run + ".processes");
  }

  public boolean exists() {
    return Files.exists(file);
  }

  /// Stops the programs that a killed attempt was waiting for, and deletes the log. The caller must
  /// hold the run's lock. Throws a `DiagnosticException` if a process cannot be stopped.
  public void endSurvivors(Consumer<Diagnostic> warnings) {
    if (!exists()) {
      return;
    }
    var markers = new HashSet<String>();
    var sessions = new HashMap<String, Integer>();
    read(markers, sessions);
    ProcessTree.Result result =
        ProcessTree.end(
            Set.copyOf(sessions.values()), markers.stream().map(each -> each + "\0").toList());
    if (!result.stillRunning().isEmpty()) {
      throw Diagnostic.error(
              "lok cannot stop what the killed run left running: process "
                  + String.join(", ", result.stillRunning().stream().map(String::valueOf).toList()))
          .help("wait for it to end or stop it yourself, then run this again")
          .usageError();
    }
    if (result.found() > 0) {
      warnings.accept(
          Diagnostic.warning(
              "ended "
                  + MessageText.count(result.found(), "program")
                  + " that the killed run left running"));
    }
    delete();
  }

  /// Deletes the log without stopping any process.
  public void delete() {
    var _ = file.toFile().delete();
  }

  /// Logs a program before it starts, so that a process never exists without a line in the log.
  /// Returns the time to give to [#started].
  long starting(String marker) {
    append("start " + marker);
    return ticksSinceBoot();
  }

  void started(String marker, int pid, long startingAt) {
    append("pid " + marker + " " + pid + " " + birthOf(pid, startingAt));
  }

  void ended(String marker) {
    append("end " + marker);
  }

  @Override
  public synchronized void close() {
    if (out != null) {
      try {
        out.close();
      } catch (IOException e) {
        // Every program has ended, so the log is no longer needed.
      }
      delete();
    }
  }

  /// Reading `/proc` costs a tenth of a short script. If the clock has not ticked during the start,
  /// the child was born in this tick, and nothing needs to be read.
  private String birthOf(int pid, long startingAt) {
    if (startingAt < 0 || startingAt != ticksSinceBoot()) {
      return ProcessTree.birthOf(pid);
    }
    String tick = startingAt + "@";
    if (bootId != null) {
      return tick + bootId;
    }
    String birth = ProcessTree.birthOf(pid);
    if (birth.startsWith(tick)) {
      bootId = birth.substring(tick.length());
    }
    return birth;
  }

  /// Reads the clock by which Linux dates processes. The result is -1 where there is none.
  private static long ticksSinceBoot() {
    try (Arena arena = Arena.ofConfined()) {
      // A struct timespec is two longs: seconds and nanoseconds.
      MemorySegment time = arena.allocate(2L * Long.BYTES, Long.BYTES);
      if (Libc.MAC || Libc.call("clock_gettime", CLOCK_BOOTTIME, time.address()) != 0) {
        return -1;
      }
      ByteBuffer fields = Libc.view(time);
      return (TimeUnit.SECONDS.toNanos(fields.getLong()) + fields.getLong()) / TICK.toNanos();
    }
  }

  private void read(Set<String> markers, Map<String, Integer> sessions) {
    List<String> lines;
    try {
      lines = Files.readAllLines(file, ISO_8859_1);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
    if (!lines.isEmpty()
        && lines.getFirst().matches("version \\d+")
        && !lines.getFirst().equals(VERSION)) {
      throw Diagnostic.error(file + " is from a newer lok").help("upgrade lok").usageError();
    }
    var form =
        Pattern.compile("(start|pid|end) (LOK_CHILD_[0-9a-f]{16}=\\d+)(?: (\\d{1,9}) (\\S+))?");
    // Skip malformed lines, which a full disk or a power cut can leave.
    for (Matcher line : lines.stream().map(form::matcher).filter(Matcher::matches).toList()) {
      String marker = line.group(2);
      if (line.group(1).equals("end")) {
        markers.remove(marker);
        sessions.remove(marker);
        continue;
      }
      markers.add(marker);
      // Compare start times, because the system may have reused the pid for an unrelated process.
      if (line.group(3) != null
          && line.group(4).equals(ProcessTree.birthOf(Integer.parseInt(line.group(3))))) {
        sessions.put(marker, Integer.parseInt(line.group(3)));
      }
    }
  }

  /// Appends through a stream, because a channel would close when its thread is interrupted.
  private synchronized void append(String line) {
    try {
      if (out == null) {
        Files.createDirectories(requireNonNull(file.getParent()));
        out = new FileOutputStream(file.toFile());
        out.write((VERSION + "\n").getBytes(ISO_8859_1));
      }
      out.write((line + "\n").getBytes(ISO_8859_1));
    } catch (IOException e) {
      // The journal is in the same folder, so it will fail too and warn the user.
    }
  }
}
