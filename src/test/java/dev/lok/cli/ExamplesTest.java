package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.lok.cli.shared.GlobalFlags;
import dev.lok.files.Resources;
import dev.lok.manual.Page;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// Runs each workflow of docs/examples, and parses the commands that the manual cannot run.
class ExamplesTest extends ScenarioTest {
  @Test
  void commitMessage() {
    lok.replying("a", "Add b")
        .sh("git init -q && touch a && git add a && git commit -qm 'Add a'")
        .exits(0);
    example("commit-message").exits(1).says("nothing is staged");
    lok.sh("echo news >b && git add b").exits(0);
    example("commit-message").prints("Add b");
    assertThat(lok.prompts("a").getFirst()).contains("Add a", "+news");
  }

  @Test
  void releaseNotes() {
    lok.replying("a", "{\"sections\": [{\"title\": \"New\", \"notes\": [\"one\", \"two\"]}]}")
        .sh(
            "git init -q && git commit -q --allow-empty -m 'Ancient work' && git tag v1 && git commit -q --allow-empty -m 'Fresh work'")
        .exits(0);
    example("release-notes", "v1").prints("## New\n- one\n- two\n");
    assertThat(lok.prompts("a").getFirst()).contains("Fresh work").doesNotContain("Ancient work");
    lok.file("NOTES.md", "the last notes");
    example("release-notes", "HEAD", "-o", "NOTES.md").exits(1).says("no commits");
    assertThat(lok.read("NOTES.md")).isEqualTo("the last notes");
  }

  @Test
  void explainFailure() {
    lok.replying("a", "A typo.")
        .tool("make", "[ $2 = test ] || { echo no rule for $2 >&2; exit 2; }");
    example("explain-failure").prints("It passes.");
    example("explain-failure", "tset").prints("A typo.");
    assertThat(lok.prompts("a")).singleElement().asString().contains("no rule for tset");
  }

  @Test
  void reviewFiles() {
    lok.backend("a", "case $prompt in *+bug*) echo Line 1.;; *) echo Nothing.;; esac")
        .sh("git init -q && touch 'a b' c && git add . && git commit -qm x")
        .exits(0);
    example("review-files").prints("No findings.");
    lok.file("a b", "bug\n").file("c", "fine\n");
    example("review-files").prints("## a b\nLine 1.\n");
  }

  @Test
  void migrationGate() {
    String wary =
        "case $prompt in *DROP*) echo '{\"safe\": false}';; *) echo '{\"safe\": true}';; esac";
    lok.replying("a", "{\"safe\": true}")
        .backend("b", wary)
        .backend("c", wary)
        .file("add.sql", "CREATE")
        .file("drop.sql", "DROP");
    example("migration-gate", "add.sql").prints("safe");
    example("migration-gate", "drop.sql").exits(1).says("judged unsafe");
  }

  @Test
  void theReadmesWorkflowWritesAReviewAndKeepsItWhenNothingHasChanged() throws IOException {
    String readme = Files.readString(Path.of("README.md"));
    lok.replying("a", "It's $(wrong).")
        .file(
            ".lok/workflows/review.toml",
            readme.replaceFirst("(?s).*?```toml[^\n]*\n(.*?)```.*", "$1"))
        .sh("git init -q && touch f && git add f && git commit -qm one && echo bug >f")
        .exits(0);
    lok.run("run", "review", "main").exits(0);
    assertThat(lok.read("review.md")).isEqualTo("It's $(wrong).");
    lok.sh("git commit -qam two").exits(0);
    lok.run("run", "review", "main").exits(0);
    assertThat(lok.read("review.md")).isEqualTo("It's $(wrong).");
    assertThat(lok.prompts("a")).hasSize(1);
  }

  @ParameterizedTest
  @MethodSource("dev.lok.manual.Page#all")
  void everyCommandThatAPageOnlyShowsParses(Page page) {
    assertThat(page.commandsNotRun())
        .allSatisfy(
            words ->
                assertThatCode(
                        () ->
                            CommandTree.parse(words, new GlobalFlags(), new UsageErrors(List::of)))
                    .as("lok %s", words)
                    .doesNotThrowAnyException());
  }

  @Test
  void everyCommandInLoksOwnSkillParses() {
    assertThat(
            Resources.text("skill/builtin.md")
                .lines()
                .filter(line -> line.startsWith("lok ") && !line.endsWith(".")))
        .isNotEmpty()
        .allSatisfy(
            line -> {
              String command = line.replaceFirst(" +#.*", "").replaceAll("\"[^\"]*\"", "text");
              List<String> words = Stream.of(command.split(" ")).skip(1).toList();
              assertThatCode(
                      () -> CommandTree.parse(words, new GlobalFlags(), new UsageErrors(List::of)))
                  .as(line)
                  .doesNotThrowAnyException();
            });
  }

  private Ending example(String name, String... arguments) {
    String file = Path.of("docs/examples", name + ".toml").toAbsolutePath().toString();
    return lok.run(
        Stream.concat(Stream.of("run", "-q", file), Stream.of(arguments)).toArray(String[]::new));
  }
}
