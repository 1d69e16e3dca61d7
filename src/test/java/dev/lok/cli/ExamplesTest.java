package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.diagnostic.SourceFile;
import dev.lok.files.Folders;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Runs each workflow of docs/examples, and those that the docs spell out.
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
        .file(".lok/workflows/review.toml", readme.replaceFirst("(?s).*?```toml\n(.*?)```.*", "$1"))
        .sh("git init -q && touch f && git add f && git commit -qm one && echo bug >f")
        .exits(0);
    lok.run("run", "review", "main").exits(0);
    assertThat(lok.read("review.md")).isEqualTo("It's $(wrong).");
    lok.sh("git commit -qam two").exits(0);
    lok.run("run", "review", "main").exits(0);
    assertThat(lok.read("review.md")).isEqualTo("It's $(wrong).");
    assertThat(lok.prompts("a")).hasSize(1);
  }

  @Test
  void everyWorkflowAndConfigInTheDocsIsValid() throws IOException {
    var blocks = new ArrayList<String>();
    for (Path page :
        Stream.concat(Stream.of(Path.of("README.md")), Folders.list(Path.of("docs")).stream())
            .filter(file -> file.toString().endsWith(".md"))
            .toList()) {
      Pattern.compile("(?s)```toml\n(.*?)```")
          .matcher(Files.readString(page))
          .results()
          .forEach(block -> blocks.add(block.group(1)));
    }
    assertThat(blocks)
        .hasSizeGreaterThan(10)
        .allSatisfy(
            block -> {
              lok.workflow(block);
              if (block.contains("[[steps]]")) {
                lok.run("validate", "w.toml").exits(0);
              } else if (block.matches(
                  "(?sm).*^\\[(defaults|backends|hubs|skills|agents|tasks|teams|ecosystems|budget|cache|conductor)\\b.*")) {
                lok.run("config", "-c", "w.toml").exits(0).stderr("");
              } else {
                assertThat(TomlText.parse(new SourceFile("docs", block)).toJson().fields())
                    .isNotEmpty();
              }
            });
  }

  private Ending example(String name, String... arguments) {
    String file = Path.of("docs/examples", name + ".toml").toAbsolutePath().toString();
    return lok.run(
        Stream.concat(Stream.of("run", "-q", file), Stream.of(arguments)).toArray(String[]::new));
  }
}
