package dev.lok.manual;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A comparison that is too forgiving would let a wrong page pass. Here `/` ends a line.
final class ShownOutputTest {
  @ParameterizedTest
  @CsvSource({
    "done 80ms, done  1.2s, true",
    "resume 3f9c01a2b7de, resume 05f1cbe09569, true",
    "✓ a/✓ b/done, ✓ b/✓ a/done, true",
    "a/…/d, a/b/c/d, true",
    "a/…/d, a/d, true",
    "a … d, a b c d, true",
    "a … d, a b/c d, false",
    "a/b, b/a, false",
    "✓ a, ✗ a, false",
    "2 calls, 3 calls, false",
    "a, a/b, false",
    "'', error, false",
    "a.c, abc, false"
  })
  void forgivesOnlyWhatDiffersBetweenRuns(String shown, String real, boolean matches) {
    assertThat(ShownOutput.matches(shown.replace('/', '\n'), real.replace('/', '\n')))
        .isEqualTo(matches);
  }
}
