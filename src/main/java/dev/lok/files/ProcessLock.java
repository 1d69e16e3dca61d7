package dev.lok.files;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/// Keeps other threads and other lok processes out while it is held. The system lets go of it if
/// lok is killed.
public final class ProcessLock implements AutoCloseable {
  /// The files that this process has open. Closing a second channel to one would end its lock.
  private static final Set<Path> CLAIMED = new HashSet<>();

  private final Path file;
  private final FileChannel channel;

  private ProcessLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /// Waits until nobody else holds the file.
  public static ProcessLock acquire(Path file) {
    return attempt(file, Duration.ofDays(36_500)).orElseThrow();
  }

  public static boolean isHeld(Path file) {
    synchronized (CLAIMED) {
      if (CLAIMED.contains(Folders.resolved(file))) {
        return true;
      }
      try (var channel = FileChannel.open(file, StandardOpenOption.READ)) {
        return channel.tryLock(0, Long.MAX_VALUE, true) == null;
      } catch (IOException e) {
        return false;
      }
    }
  }

  /// Nothing if somebody else still holds the file after a while.
  public static Optional<ProcessLock> attempt(Path file, Duration patience) {
    long began = System.nanoTime();
    try {
      Files.createDirectories(requireNonNull(file.getParent()));
      Path real = Folders.resolved(file);
      Optional<ProcessLock> mutex = take(real);
      while (mutex.isEmpty() && System.nanoTime() - began < patience.toNanos()) {
        Thread.sleep(15);
        mutex = take(real);
      }
      return mutex;
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Diagnostic.error("interrupted while waiting for another lok").failure();
    }
  }

  @Override
  public void close() {
    synchronized (CLAIMED) {
      try {
        if (channel.isOpen()) {
          CLAIMED.remove(file);
          channel.close();
        }
      } catch (IOException e) {
        throw FileErrors.cannotWrite(file, e);
      }
    }
  }

  private static Optional<ProcessLock> take(Path file) throws IOException {
    synchronized (CLAIMED) {
      if (CLAIMED.contains(file)) {
        return Optional.empty();
      }
      var channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        return channel.tryLock() != null && CLAIMED.add(file)
            ? Optional.of(new ProcessLock(file, channel))
            : Optional.empty();
      } finally {
        if (!CLAIMED.contains(file)) {
          channel.close();
        }
      }
    }
  }
}
