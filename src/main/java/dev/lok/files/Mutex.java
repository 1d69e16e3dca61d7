package dev.lok.files;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;

/// Keeps other lok processes out while it is held. The system lets go of it if lok is killed.
public final class Mutex implements AutoCloseable {
  private final Path file;
  private final FileChannel channel;

  private Mutex(Path file) {
    this.file = file;
    try {
      Files.createDirectories(requireNonNull(file.getParent()));
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  /// Waits until nobody else holds the file.
  public static Mutex acquire(Path file) {
    return attempt(file, Duration.ofDays(36_500)).orElseThrow();
  }

  public static boolean isHeld(Path file) {
    try (var channel = FileChannel.open(file, StandardOpenOption.READ)) {
      return channel.tryLock(0, Long.MAX_VALUE, true) == null;
    } catch (OverlappingFileLockException e) {
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /// Nothing if somebody else still holds the file after a while.
  public static Optional<Mutex> attempt(Path file, Duration patience) {
    var mutex = new Mutex(file);
    long began = System.nanoTime();
    try {
      while (!mutex.take()) {
        if (System.nanoTime() - began >= patience.toNanos()) {
          mutex.close();
          return Optional.empty();
        }
        Thread.sleep(15);
      }
      return Optional.of(mutex);
    } catch (InterruptedException e) {
      mutex.close();
      Thread.currentThread().interrupt();
      throw Diagnostic.error("interrupted while waiting for another lok").failure();
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  private boolean take() {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false; // Another thread of this process has it.
    } catch (IOException e) {
      close();
      throw FileErrors.cannotWrite(file, e);
    }
  }
}
