package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuoteTest {
  private static final List<SourceLine> CODE =
      SourceLine.allIn(
          """
          def pay(xs):
              return charge(account, sum(xs) / n, "EUR",
                            key="abc123456")
          done = [...rest]
          """);

  private static Optional<Integer> lineOf(String quote, int near) {
    return new Quote(quote).findIn(new SearchableLines(CODE), near).map(SourceLine::number);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "return charge(account, ... \"EUR\",",
        "return charge(…)",
        "return charge(account, .. \"EUR\",",
        "return charge(account, . . . \"EUR\",",
        "return charge(account, (...) \"EUR\",",
        "return charge(account, <...>, \"EUR\",",
        "return charge(account, **sum(xs) / n**, \"EUR\",",
        "sum(xs) / n;",
        "... sum(xs) / n ...",
        "charge(account, [...] key=",
        "charge(account, /* ... */ key=\"***\")",
        "return charge(account,\n    # ...\n    key=\"abc123456\")",
        "return charge(account, sum(xs) / n, 'EUR', key='abc123456')",
        "+ 2|     return charge(account,",
        "2 | +    return charge(account,",
        "Line 2: `return charge(account,`",
        "a.py:2: return charge(account,",
        "2\treturn charge(account,",
        "> return charge(account,",
        "@@ -1,2 +1,3 @@\n+    return charge(account,",
        "~~~python\nreturn charge(account,\n~~~",
        "\"sum(xs) / n\"",
        "sum(xs) / n  # n may be 0",
        "\\\"EUR\\\",\\n key=\\\"abc123456\\\")"
      })
  void isFound(String quote) {
    assertThat(lineOf(quote, 40)).contains(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "...",
        "r...n",
        "return refund(...)",
        "sum(xs) / n ... account",
        "charge(account, ... dollars)",
        "def pay(xs):\n    eval(xs)"
      })
  void isNotFound(String quote) {
    assertThat(lineOf(quote, 2)).isEmpty();
  }

  @Test
  void dotsThatAreCodeMatchThemselves() {
    assertThat(lineOf("[...rest]", 1)).contains(4);
  }

  @Test
  void aShortFragmentCountsOnlyOnTheLineThatIsNamed() {
    assertThat(lineOf(") / n", 2)).contains(2);
    assertThat(lineOf(") / n", 1)).isEmpty();
  }
}
