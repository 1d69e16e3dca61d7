package dev.lok.files;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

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
    var mutex = new Mutex(file);
    try {
      while (!mutex.take()) {
        Thread.sleep(15);
      }
      return mutex;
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
