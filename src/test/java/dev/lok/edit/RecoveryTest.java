package dev.lok.edit;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// A folder in a file's place makes a write fail for every user, root included.
class RecoveryTest extends ScenarioTest {
  private static final String BLOCK_B = "rm b; mkdir b; touch b/x; false";

  @BeforeEach
  void threeFiles() {
    List.of("a", "b", "c").forEach(name -> lok.file(name, "old\n"));
    lok.replying("m", edits("old", "new")).replying("n", edits("new", "newer"));
  }

  private static String edits(String from, String to) {
    return Stream.of("a", "b", "c")
        .map(
            name ->
                "{\"file\": \"%s\", \"old\": \"%s\", \"new\": \"%s\"}".formatted(name, from, to))
        .collect(joining(",", "{\"edits\": [", "]}"));
  }

  private Ending edit(String verify) {
    return lok.workflow(
            "steps = [{ name = 's', backend = 'm', prompt = 'x', apply_edits = true, fix_retries = 1, verify = '"
                + verify
                + "' }]")
        .run("run", "w.toml");
  }

  private List<String> texts() {
    return List.of(lok.read("a").strip(), lok.read("b").strip(), lok.read("c").strip());
  }

  private List<String> runs() {
    return lok.run("runs", "list", "--json").json().get("runs").items().stream()
        .map(run -> run.get("id").string())
        .toList();
  }

  @Test
  void aRollbackThatWorksSaysRestored() {
    edit("false").exits(1).says("restored a, b, c");
    assertThat(texts()).containsOnly("old");
  }

  @Test
  void aRollbackThatFailsNamesTheFileAndAsksNoMore() {
    Ending ending =
        edit(BLOCK_B).exits(1).says("could not take back its edits to b\n", "lok runs undo");
    assertThat(ending.err()).doesNotContain("restored");
    assertThat(lok.prompts("m")).hasSize(1);
    assertThat(lok.read("a") + lok.read("c")).isEqualTo("old\nold\n");
    lok.run("runs", "list").says("has not finished taking back its edits to b\n");

    lok.file("a", "mine\n").sh("rm -r b; echo new >b");
    lok.run("runs", "undo").exits(0);
    assertThat(texts()).containsExactly("mine", "old", "old");
    lok.run("runs", "list").stderr("");
  }

  @Test
  void aFileThatIsGoneCanStillBeRestored() {
    edit(BLOCK_B).exits(1);
    lok.run("runs", "undo").exits(1).says("could not take back its edits to b\n");
    lok.sh("rm -r b");
    lok.run("runs", "undo").exits(0);
    assertThat(texts()).containsOnly("old");
  }

  @Test
  void aRollbackDoesNotWriteThroughANewLink() {
    lok.file("d/f", "old\n").replying("link", "{\"file\": \"d/f\", \"content\": \"new\"}");
    run("steps = [{ name = 's', backend = 'link', prompt = 'x', apply_edits = true, verify = 'mv d ../out; ln -s ../out d; false' }]")
        .exits(1)
        .says("has become a link");
    assertThat(lok.read("../out/f")).startsWith("new");
  }

  @Test
  void anUndoThatFailsHalfwayGoesOnLater() {
    run("""
        steps = [
          { name = 'one', backend = 'm', prompt = 'x', apply_edits = true },
          { name = 'two', depends_on = 'one', backend = 'n', prompt = 'y', apply_edits = true },
        ]""")
        .exits(0);
    Path blocked = FileState.temporaryFor(lok.path("b"));
    lok.file(blocked + "/x", "");
    lok.run("runs", "undo").exits(1).stdout("").says("its edits to b\n", "lok runs undo");
    assertThat(texts()).containsExactly("old", "newer", "old");

    // As after a kill, which leaves no time to note what is back.
    lok.sh("rm -r " + blocked + "; echo old >b");
    lok.run("runs", "undo").exits(0);
    assertThat(texts()).containsOnly("old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"undo", "list"})
  void theNextLokRemovesTheTemporaryFileOfAKilledWrite(String command) {
    edit("true").exits(0);
    lok.sh("cd ~/.local/state/lok/edits; mv applied/* pending").exits(0);
    Path left = FileState.temporaryFor(lok.path("c"));
    lok.file("c", "old\n").file(left.toString(), "ne").run("runs", command).exits(0);
    assertThat(left).doesNotExist();
  }

  @Test
  void pruningKeepsUnfinishedEditsUntilTheRunIsNamed() {
    edit(BLOCK_B).exits(1);
    lok.later(Duration.ofDays(40))
        .run("runs", "prune", "--all")
        .prints("Deleted 0 runs. Kept 1 with unfinished edits.")
        .says("only it can restore b");
    assertThat(lok.run("runs", "prune", "--json").json().get("kept").texts()).isEqualTo(runs());
    lok.run("runs", "prune", runs().getFirst()).prints("Deleted 1 run.").says("is backed up as");
    assertThat(Folders.list(lok.path("~/.local/state/lok/backups")).getFirst().resolve("b"))
        .hasContent("old");
  }

  @Test
  void pruningKeepsARunWhoseCheckpointItCannotRead() {
    edit("true").exits(0);
    lok.sh("for f in ~/.local/state/lok/edits/applied/*; do echo x >$f; done");
    lok.run("runs", "prune", "--all").exits(0).says("is kept", "damaged");
    assertThat(runs()).hasSize(1);
  }

  @Test
  void theFiltersOfPruneCombine() {
    edit("true").exits(0);
    String old = runs().getFirst();
    lok.later(Duration.ofDays(3));
    run("steps = [{ name = 'a', run = 'true' }]").exits(0);
    String recent = runs().getFirst();
    lok.run("runs", "prune", "--all", "--older-than", "30d")
        .prints("Deleted 0 runs older than 30d.");
    lok.run("runs", "prune", "--all", "--older-than", "soon").exits(2);
    lok.run("runs", "prune", old, old, recent, "--older-than", "2d")
        .prints("Deleted 1 run older than 2d.");
    assertThat(runs()).containsExactly(recent);
    assertThat(Folders.list(lok.path("~/.local/state/lok/edits/applied"))).isEmpty();
  }
}
