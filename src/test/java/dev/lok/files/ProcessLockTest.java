package dev.lok.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.DiagnosticException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProcessLockTest {
  @TempDir Path folder;

  @Test
  void aLockIsHeldUnderEveryNameOfItsFileUntilItIsClosed() throws IOException {
    Path file = folder.resolve("real/lock");
    Path alias = Files.createSymbolicLink(folder.resolve("alias"), Path.of("real")).resolve("lock");
    assertThat(ProcessLock.isHeld(file)).isFalse();
    try (var _ = ProcessLock.acquire(file)) {
      assertThat(ProcessLock.isHeld(alias)).isTrue();
      assertThat(ProcessLock.attempt(alias, Duration.ofMillis(30))).isEmpty();
    }
    assertThat(ProcessLock.isHeld(file)).isFalse();
  }

  @Test
  void closingALockTwiceDoesNotReleaseTheNextHolder() {
    Path file = folder.resolve("lock");
    ProcessLock first = ProcessLock.acquire(file);
    first.close();
    try (var _ = ProcessLock.acquire(file)) {
      first.close();
      assertThat(ProcessLock.attempt(file, Duration.ZERO)).isEmpty();
    }
  }

  @Test
  void anInterruptEndsTheWaitAndStaysSet() {
    Path file = folder.resolve("lock");
    try (var _ = ProcessLock.acquire(file)) {
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> ProcessLock.acquire(file)).isInstanceOf(DiagnosticException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void aLockThatCannotBeCreatedNamesItsFile() throws IOException {
    Path file = Files.createFile(folder.resolve("file")).resolve("lock");
    assertThatThrownBy(() -> ProcessLock.acquire(file)).hasMessageContaining("file/lock");
  }
}
