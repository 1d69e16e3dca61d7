package dev.lok.yaml;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

final class PlainYamlTest {
  @Test
  void agreesWithTheFullParserOnAllThatItReads() {
    List<String> pieces =
        List.of("a", "b", "7", " ", ": ", "\na: ", "\nb: a", "\n", "\t", "é", "\u2028", "---");
    var dice = new Random(1);
    int read = 0;
    for (int round = 0; round < 10_000; round++) {
      String text =
          dice.ints(dice.nextInt(6), 0, pieces.size() + 6)
              .mapToObj(
                  i ->
                      i < pieces.size() ? pieces.get(i) : Character.toString(dice.nextInt(32, 128)))
              .collect(joining("", dice.nextBoolean() ? "name: " : "k", "\n"));
      Optional<Json> plain = PlainYaml.parse(text);
      if (plain.isPresent()) {
        read++;
        assertThat(plain.get()).as(text).isEqualTo(Yaml.parseFully(text));
      }
    }
    assertThat(read).isGreaterThan(300);
  }

  @Test
  void leavesARepeatedKeyToTheFullParser() {
    assertThat(PlainYaml.parse("name: a\nname: b\n")).isEmpty();
  }
}
