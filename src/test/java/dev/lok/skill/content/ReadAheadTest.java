package dev.lok.skill.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.files.TextFiles;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

final class ReadAheadTest {
  private final SequencedMap<Integer, Supplier<SkillFiles>> reads = new LinkedHashMap<>();

  @Test
  void eachKeyGetsItsOwnFilesOrFailure() throws InterruptedException {
    SkillFiles last = SkillFiles.of("a", Blob.of("last"));
    reads.put(1, () -> SkillFiles.NONE);
    reads.put(
        2,
        () -> {
          throw new IllegalStateException("damaged");
        });
    reads.put(3, () -> last);
    try (var ahead = new ReadAhead<>(reads)) {
      assertThat(ahead.take(0)).isEmpty();
      assertThatThrownBy(() -> ahead.take(2)).hasMessage("damaged");
      assertThat(ahead.take(3)).containsSame(last);
    }
  }

  @Test
  void nothingIsReadAheadOfALargeSkill() throws InterruptedException {
    SkillFiles large = SkillFiles.of("a", new Blob(new byte[5 * TextFiles.MIB], Blob.Mode.FILE));
    var count = new AtomicInteger();
    for (int key = 0; key < 9; key++) {
      reads.put(
          key,
          () -> {
            count.incrementAndGet();
            return large;
          });
    }
    try (var ahead = new ReadAhead<>(reads)) {
      assertThat(ahead.take(0)).isPresent();
      assertThat(ahead.take(1)).isPresent();
    }
    assertThat(count).hasValue(2);
  }
}
