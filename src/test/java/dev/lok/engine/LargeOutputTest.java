package dev.lok.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Sha256;
import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;

/// A long output is read, stored and printed in chunks, and none of that may change it.
class LargeOutputTest extends ScenarioTest {
  private static final String KEY = "dummy-4f1c9a7e52b03d68";

  /// Its length is odd, so the ends of chunks fall inside every kind of character.
  private static final String TEXT = ("😀é'→\"\n😀" + KEY + "😀😀").repeat(70_000);

  @Test
  void itComesThroughEveryRouteAndAResumeWhole() {
    lok.env("SHOP_API_KEY", KEY).file("big", TEXT).replying("m", "ok");
    run("""
        steps = [{ name = 'a', shell = 'echo x >>ran; cat big; echo; echo warned >&2' },
                 { name = 'gate', depends_on = 'a', run = 'test -e ready' },
                 { name = 'b', depends_on = 'gate', stdin = '{{ steps.a.stdout }}', run = 'cat >fed; printf %s {{ steps.a.stdout }} >given' },
                 { name = 'c', depends_on = 'gate', prompt = '{{ steps.a.stdout }}' }]
        """)
        .exits(1);
    String output =
        lok.file("ready", "")
            .run("runs", "resume", "--json")
            .exits(0)
            .step("a")
            .get("output")
            .string();
    assertThat(output.equals(TEXT + "\nwarned")).isTrue();
    assertThat(lok.read("ran")).hasLineCount(1);
    lok.sh("cmp big fed && cmp big given").exits(0);
    String shown =
        lok.run("runs", "show", "--json").step("c").get("answers").get(0).get("prompt").string();
    assertThat(shown.equals(TEXT.replace(KEY, "***"))).isTrue();
    lok.sh("grep -rla 4f1c9a7e ~/.local").stdout("");

    lok.run("runs", "prune", "--all").exits(0);
    lok.sh("grep -rla 😀 ~/.local").stdout("");
  }

  @Test
  void itsHashIsThatOfItsBytes() {
    assertThat(Sha256.hex(TEXT)).isEqualTo(Sha256.hex(TEXT.getBytes(UTF_8)));
  }
}
