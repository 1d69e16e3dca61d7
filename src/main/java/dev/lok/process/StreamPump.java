package dev.lok.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.files.TextChunks;
import dev.lok.files.TextFiles;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/// Reads a child's output until the child ends. It blocks in native code, so [#drain] needs a
/// platform thread.
final class StreamPump {
  private static final int CHUNK = 65_536;
  private static final int SMALL_CHUNK = 4096;
  private static final int FOR_EVER = -1;
  private static final int POLLIN = 1;
  private static final int WNOHANG = 1;
  private static final int POLL_MILLIS = 50;
  private static final int REAP_MICROS = 20;

  /// How long to wait for output after the exit, such as that of a `tee` in the background.
  private static final Duration LINGER = Duration.ofMillis(250);

  private final SpawnedProcess child;
  private final OutputListener listener;
  private final int[] pipes;
  private final List<Capture> output = List.of(new Capture(), new Capture());
  private final CompletableFuture<ProcessResult.Ending> ending = new CompletableFuture<>();
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile int exitCode = -1;
  private long total;
  private long lastHeard = System.nanoTime();

  StreamPump(SpawnedProcess child, OutputListener listener) {
    this.child = child;
    this.listener = listener;
    this.pipes = new int[] {child.stdout(), child.stderr()};
  }

  /// Returns a future that completes when the child has ended or should be stopped.
  Future<ProcessResult.Ending> ending() {
    return ending;
  }

  /// Returns the child's exit code and output. It waits briefly for the last output of a child that
  /// was stopped.
  ProcessResult completion(ProcessResult.Ending how) throws InterruptedException {
    var _ = finished.await(1, TimeUnit.SECONDS);
    return new ProcessResult(how, exitCode, output.get(0).take(), output.get(1).take());
  }

  /// Writes the child's input. It is not an error if the child exits without reading it.
  static void feed(int pipe, String text) {
    feed(pipe, TextChunks.of(text));
  }

  static void feed(int pipe, Iterable<String> chunks) {
    try {
      for (String chunk : chunks) {
        if (!write(pipe, chunk.getBytes(UTF_8))) {
          return;
        }
      }
    } finally {
      SpawnedProcess.close(pipe);
    }
  }

  private static boolean write(int pipe, byte[] bytes) {
    try (Arena arena = Arena.ofConfined()) {
      long start = Libc.copy(arena, bytes);
      int written = 1;
      for (int at = 0; at < bytes.length && written > 0; at += written) {
        written = Libc.call("write", pipe, start + at, bytes.length - at);
      }
      return written > 0;
    }
  }

  /// Reads for at most `millis`, and returns whether the child has ended and closed its pipes by
  /// then. If not, [#drain] must go on.
  boolean drainFor(int millis) {
    long until = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment polled = arena.allocate(ValueLayout.JAVA_INT, 4);
      MemorySegment buffer = arena.allocate(SMALL_CHUNK);
      MemorySegment status = arena.allocate(ValueLayout.JAVA_INT);
      for (int left = millis; left > 0; left = (int) ((until - System.nanoTime()) / 1_000_000)) {
        if (isOpen()) {
          read(polled, buffer, left);
        } else if (reap(status, WNOHANG)) {
          finish();
          return true;
        } else {
          // An exiting child closes its pipes just before it can be reaped. But it may also have
          // closed them itself and go on for long, so the wait must be short.
          Libc.call("usleep", REAP_MICROS);
        }
      }
      return false;
    }
  }

  void drain() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment polled = arena.allocate(ValueLayout.JAVA_INT, 4);
      MemorySegment buffer = arena.allocate(CHUNK);
      MemorySegment status = arena.allocate(ValueLayout.JAVA_INT);
      while (isOpen() && !reap(status, WNOHANG)) {
        read(polled, buffer, POLL_MILLIS);
        if (listener.givesUp(Duration.ofNanos(System.nanoTime() - lastHeard))) {
          ending.complete(ProcessResult.Ending.GIVEN_UP);
        }
      }
      long until = System.nanoTime() + LINGER.toNanos();
      // Always read at least once, to collect what the child itself left in the pipes.
      for (boolean more = isOpen(); more; more = isOpen() && System.nanoTime() - until < 0) {
        read(polled, buffer, POLL_MILLIS);
      }
      reap(status, 0);
      finish();

      // Keep draining, or a server left in the background would die of SIGPIPE at its next log
      // line.
      while (isOpen()) {
        read(polled, buffer, FOR_EVER);
      }
    } catch (RuntimeException | Error e) {
      ending.completeExceptionally(e);
    }
  }

  private void finish() {
    finished.countDown();
    ending.complete(ProcessResult.Ending.EXITED);
  }

  private boolean isOpen() {
    return pipes[0] >= 0 || pipes[1] >= 0;
  }

  private boolean reap(MemorySegment status, int options) {
    while (exitCode < 0) {
      int reaped = Libc.call("waitpid", child.pid(), status.address(), options);
      if (reaped == 0) {
        return false;
      }
      int raw = Libc.view(status).getInt();
      if (reaped > 0) {
        exitCode = (raw & 0x7F) == 0 ? (raw >> 8) & 0xFF : 128 + (raw & 0x7F);
      } else if (Libc.call("kill", child.pid(), 0) != 0) {
        exitCode = 255; // A lost status must not look like success.
      }
    }
    return true;
  }

  /// Reads available output. With an unlimited wait the output is discarded, because the child
  /// itself has ended by then.
  private void read(MemorySegment polled, MemorySegment buffer, int millis) {
    // Each struct pollfd is an int and two shorts: `fd`, `events` and `revents`.
    ByteBuffer requests = Libc.view(polled);
    for (int i = 0; i < 2; i++) {
      requests.putInt(8 * i, pipes[i]).putShort(8 * i + 4, (short) POLLIN);
    }
    if (Libc.call("poll", polled.address(), 2, millis) <= 0) {
      return;
    }
    for (int i = 0; i < 2; i++) {
      if (pipes[i] < 0 || requests.getShort(8 * i + 6) == 0) {
        continue;
      }
      int length = Libc.call("read", pipes[i], buffer.address(), buffer.byteSize());
      if (length <= 0) {
        SpawnedProcess.close(pipes[i]);
        pipes[i] = -1;
      } else if (millis != FOR_EVER) {
        keep(i, buffer.asSlice(0, length).toArray(ValueLayout.JAVA_BYTE));
      }
    }
  }

  private void keep(int stream, byte[] bytes) {
    lastHeard = System.nanoTime();
    if (listener.wantsCapture()) {
      total += bytes.length;
      if (total > (long) ProcessResult.MOST_OUTPUT_MIB * TextFiles.MIB) {
        ending.complete(ProcessResult.Ending.TOO_MUCH_OUTPUT);
        return;
      }
      output.get(stream).add(bytes);
    }
    if (stream == 0) {
      listener.stdout(bytes);
    } else {
      listener.stderr(bytes);
    }
  }
}
