package dev.lok.hub;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BumpTest {
  @ParameterizedTest
  @CsvSource({
    "MAJOR, 1.2.3, 2.0.0",
    "MINOR, v1.2.3-beta, 1.3.0",
    "PATCH, 1.2, 1.2.1",
    "MINOR, '', 0.1.0"
  })
  void raisesOneNumberAndClearsThoseAfterIt(
      PublishOperation.Bump bump, String before, String after) {
    assertThat(bump.raise(before)).isEqualTo(after);
  }
}
