package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.scenario.Damage;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CacheTest extends ScenarioTest {
  @BeforeEach
  void aRepository() {
    lok.backend("m", "test ! -e ../down && echo ok")
        .file("a", "one")
        .file(".gitignore", "ignored\n")
        .sh("git init -q; git add .; git commit -qm one")
        .exits(0);
  }

  private int callsOf(String... flags) {
    int before = lok.prompts("m").size();
    lok.run(Stream.concat(Stream.of("ask", "-q", "x"), Stream.of(flags)).toArray(String[]::new));
    return lok.prompts("m").size() - before;
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedAnswerIsAskedForAgainAndKept(Damage damage) throws IOException {
    Path folder = lok.path("~/.cache/lok/answers");
    assertThat(callsOf()).isOne();
    for (Path path : List.of(Folders.list(folder).getFirst(), folder)) {
      if (damage.applyTo(path)) {
        assertThat(List.of(callsOf(), callsOf())).containsExactly(1, 0);
      }
    }
  }

  @Test
  void aChangedTextIsAMissAndAnEntryWithNoChecksumIsAHit() {
    assertThat(callsOf()).isOne();
    String file = Folders.list(lok.path("~/.cache/lok/answers")).getFirst().toString();
    lok.file(file, lok.read(file).replace("\"ok\"", "\"no\""));
    assertThat(callsOf()).isOne();
    lok.file(file, lok.read(file).replaceFirst(",\"sha256\":\"\\w+\"", ""));
    assertThat(lok.read(file)).doesNotContain("sha256");
    assertThat(callsOf()).isZero();
  }

  @Test
  void aHitIsAlwaysShown() {
    assertThat(callsOf()).isOne();
    lok.run("ask", "-q", "x").prints("ok").says("m's answer is cached");
    assertThat(
            lok.run("ask", "--json", "x").step("ask").get("answers").get(0).get("cached").isTrue())
        .isTrue();
    assertThat(List.of(callsOf(), callsOf("--no-cache"), callsOf("--system", "other")))
        .containsExactly(0, 1, 1);
    lok.run("cache", "clear").prints("Deleted 2 cached answers.");
    assertThat(callsOf()).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "echo three >a, 1",
    "echo two >'new file', 1",
    "rm a, 1",
    "git commit -qam two, 1",
    "echo two >nested/b, 1",
    "echo x >ignored, 0",
    "touch a, 0"
  })
  void theKeyCoversTheWorkingTree(String change, int calls) {
    lok.file("a", "two")
        .file("new file", "one")
        .file("nested/b", "one")
        .sh("git init -q nested")
        .exits(0);
    callsOf();
    lok.sh(change).exits(0);
    assertThat(callsOf()).isEqualTo(calls);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"rm -rf .git", "touch ../down", "printf '[cache]\\nenabled = false' >lok.toml"})
  void someAnswersAreNeverCached(String cause) {
    lok.sh(cause).exits(0);
    assertThat(callsOf() + callsOf()).isEqualTo(2);
  }

  @Test
  void anOldAnswerIsNotUsed() {
    callsOf();
    lok.later(Duration.ofHours(23));
    assertThat(callsOf()).isZero();
    lok.later(Duration.ofHours(2));
    assertThat(callsOf()).isOne();
  }

  @Test
  void aStepUsesItOnlyIfItSaysSoAndEachTurnIsNew() {
    String workflow =
        "steps = [{ name = 'a', prompt = 'kept', cache = true, until = 'previous' }, { name = 'b', prompt = 'fresh' }]";
    run(workflow).exits(0);
    run(workflow).exits(0);
    assertThat(lok.prompts("m")).containsExactlyInAnyOrder("kept", "kept", "fresh", "fresh");
  }
}
