package dev.lok.review;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lok.scenario.Ending;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/// A staged bug, and a reviewer who finds it only if it is in the prompt.
abstract class GateScenario extends ReviewScenario {
  static final byte[] IMAGE = "\u0089PNG\r\n\032\n\0\0\0\rIHDR\0\0\0\1".getBytes(ISO_8859_1);

  @BeforeEach
  void aReviewer() {
    lok.backend(
        "a",
        "case $prompt in *'%s'*) echo '%s';; *) echo '%s';; esac"
            .formatted(LINE, answer(division()), NOTHING));
  }

  /// Runs a review command with `--fail-on` and `--json`.
  Ending gate(String command, String... more) {
    return lok.run(
        Stream.concat(Stream.of(command, "--fail-on", "important", "--json"), Stream.of(more))
            .toArray(String[]::new));
  }

  void sh(String script) {
    lok.sh("set -e; " + script).exits(0);
  }

  String sent() {
    return String.join("\n", lok.prompts("a"));
  }

  static List<String> unreviewed(Ending ending) {
    return listed(ending, "unreviewed", "file", "failed");
  }
}
