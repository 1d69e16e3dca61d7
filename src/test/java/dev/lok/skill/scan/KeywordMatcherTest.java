package dev.lok.skill.scan;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

final class KeywordMatcherTest {
  @Test
  void findsWhatContainsWouldFind() {
    List<String> words = List.of("ab", "abc", "ba", ":", "éa", "cab", "abca", "éab");
    var triggers = new KeywordMatcher(words);
    var dice = new Random(1);
    for (int round = 0; round < 500; round++) {
      String text =
          dice.ints(dice.nextInt(7), 0, 5)
              .mapToObj(i -> "abc:é".substring(i, i + 1))
              .collect(joining());
      assertThat(triggers.in(text.toCharArray()))
          .as(text)
          .containsExactlyInAnyOrderElementsOf(words.stream().filter(text::contains).toList());
    }
  }
}
