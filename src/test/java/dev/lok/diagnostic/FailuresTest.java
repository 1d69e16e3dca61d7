package dev.lok.diagnostic;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FailuresTest {
  private final List<String> traces = new ArrayList<>();

  private String report(Failures.Operation<String> operation) {
    return Failures.recover(operation, e -> e.exitCode() + " " + e.getMessage(), traces::add);
  }

  @Test
  void anInterruptAndABadPathAreNotBugs() {
    assertThat(
            report(
                () -> {
                  throw new InterruptedException();
                }))
        .isEqualTo("FAILED interrupted");
    assertThat(report(() -> Path.of("a\0b").toString()))
        .startsWith("USAGE ")
        .contains("is not a path");
    assertThat(traces).isEmpty();
  }

  @Test
  void anyOtherExceptionIsABugWithAStackTrace() {
    assertThat(
            report(
                () -> {
                  throw new IllegalStateException("odd");
                }))
        .isEqualTo("FAILED lok has a bug: java.lang.IllegalStateException: odd");
    assertThat(traces).singleElement().asString().contains("FailuresTest");
  }
}
