package dev.lok.skill.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Places;
import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class TransactionTest {
  @Test
  void aWriteThatFailsOnTheOtherThreadStopsTheWholeChange(@TempDir Path home) {
    Places places =
        new Environment(home, Map.of("HOME", home.toString()), Clock.systemUTC()).places();
    Path store = home.resolve("store");
    try (Transaction change = Transaction.begin(places, home.resolve("lock"))) {
      change.putMeanwhile(store.resolve("a"), Files::createDirectory);
      change.putMeanwhile(
          store.resolve("b"),
          _ -> {
            throw new IOException("the disk is full");
          });
      change.putMeanwhile(store.resolve("c"), Files::createDirectory);
      assertThatThrownBy(() -> change.commit(home.resolve("lock"), "new"))
          .isInstanceOf(DiagnosticException.class)
          .hasMessageContainingAll("store/b", "the disk is full");
    }
    assertThat(store).doesNotExist();
    assertThat(home.resolve("lock")).doesNotExist();
  }
}
