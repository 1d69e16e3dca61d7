package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeverityTest {
  @ParameterizedTest
  @CsvSource({
    "**Critical**, CRITICAL",
    "🔴 CRITICAL (security), CRITICAL",
    "[P0], CRITICAL",
    "Sev-1, CRITICAL",
    "high/critical, CRITICAL",
    "very high, CRITICAL",
    "_major_, IMPORTANT",
    "Priority 1, IMPORTANT",
    "P2, MINOR",
    "minor (not critical), MINOR",
    "nit: non-blocking, NITPICK",
    "not trivial,",
    "banana,"
  })
  void isRead(String text, @Nullable Severity expected) {
    assertThat(Severity.read(text).orElse(null)).isEqualTo(expected);
  }
}
