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

/// A file lock that excludes other threads and other lok processes. The operating system releases
/// it if lok is killed.
public final class ProcessLock implements AutoCloseable {
  /// The files that this process has locked. They must not be opened again, because closing a
  /// second channel would release the lock.
  private static final Set<Path> CLAIMED = new HashSet<>();

  private final Path file;
  private final FileChannel channel;

  private ProcessLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /// Takes the lock, waiting as long as necessary.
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

  /// Takes the lock, or returns empty if it is still held by someone else after `patience`.
  public static Optional<ProcessLock> attempt(Path file, Duration patience) {
    long began = System.nanoTime();
    try {
      Files.createDirectories(requireNonNull(file.getParent()));
      Path real = Folders.resolved(file);
      Optional<ProcessLock> lock = take(real);
      while (lock.isEmpty() && System.nanoTime() - began < patience.toNanos()) {
        Thread.sleep(15);
        lock = take(real);
      }
      return lock;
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
