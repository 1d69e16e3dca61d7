package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.scenario.Ending;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaterialTest extends ReviewScenario {
  @BeforeEach
  void aReviewer() {
    lok.replying("a", NOTHING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"diff", "hunt", "audit"})
  void secretIgnoredAndBinaryFilesStayHomeAndAreNamed(String command) {
    lok.file(".gitignore", "*.log\n")
        .file("x.log", "HIDDEN")
        .file("sub/.env.local", "HIDDEN")
        .file("tls/server.key", "HIDDEN")
        .file("b.bin", "HIDDEN\0")
        .file("notes", "HIDDEN\n-----BEGIN RSA PRIVATE KEY-----\n" + "A".repeat(64) + "\n")
        .sh("git add -f .")
        .exits(0);
    Ending ending = lok.run(command, "--json").exits(0).says("left out x.log: ignored by git");
    assertThat(listed(ending, "unreviewed", "file"))
        .containsExactlyInAnyOrder("x.log", "sub/.env.local", "tls/server.key", "b.bin", "notes");
    assertThat(sent()).contains(LINE).doesNotContain("HIDDEN");
  }

  @Test
  void ignoreRulesHoldOutsideGitAndLinksAreNotFollowed() {
    lok.file(".gitignore", "out/\n")
        .file("out/x.py", "HIDDEN")
        .file("../far", "HIDDEN")
        .sh("rm -rf .git; ln -s ../far near.py")
        .exits(0);
    assertThat(listed(lok.run("hunt", "--json").exits(0), "unreviewed", "file", "reason"))
        .containsExactly("out/ ignored by git", "near.py a symbolic link");
    lok.run("explain").exits(0);
    assertThat(sent()).contains(LINE).doesNotContain("HIDDEN");
    lok.run("diff").exits(2).says("needs a git repository");
  }

  @ParameterizedTest
  @ValueSource(strings = {"diff", "hunt"})
  void aLargeFileIsSplitAndLosesNoLine(String command) {
    List<String> lines =
        IntStream.rangeClosed(1, 9000).mapToObj(i -> "entry " + i + " é;").toList();
    lok.file("big é \"x\".txt", String.join("\n", lines)).sh("git add -A").exits(0);
    lok.tool(
        "a",
        "cat >\"$BOX/part.$$\"; echo '"
            + answer(finding("big é \"x\".txt", 1, "minor", "t", "entry 8765 é;"))
            + "'");
    assertThat(listed(lok.run(command, "--json").exits(0), "findings", "line", "grounded"))
        .containsExactly("8765 true");
    assertThat(
            lok.sh(
                    "cat ../part.* | grep -o 'entry [0-9]* é;' | sort -u | grep -c .; find .. -name 'part.*' -size +64k")
                .out())
        .isEqualTo("9000\n");
  }

  @Test
  void eachKindOfDiff() {
    lok.sh("git config diff.noprefix true; git config color.ui always; git commit -qm bug")
        .exits(0);
    lok.run("diff").prints("There is nothing to review.");
    assertThat(lok.prompts("a")).isEmpty();
    lok.file("a.py", "unstaged\n")
        .file("new.py", "x")
        .run("diff", "--unstaged")
        .exits(0)
        .says("new.py: not tracked");
    assertThat(lok.prompts("a").getLast()).contains("+++ b/a.py", "+unstaged");
    lok.run("diff", "HEAD~1..HEAD").exits(0);
    assertThat(lok.prompts("a").getLast()).contains("+    " + LINE).doesNotContain("unstaged");
  }

  @Test
  void aFolderLimitsTheHuntAndMayBeAnotherProject() {
    lok.file("src/b.py", "inside\n")
        .file("../other/c.py", "elsewhere\n")
        .run("hunt", "src")
        .exits(0);
    assertThat(sent()).contains("=== src/b.py ===").doesNotContain(LINE);
    lok.run("hunt", "../other", "-o", "result.md").exits(0);
    assertThat(sent()).contains("=== c.py ===");
    assertThat(lok.read("result.md")).contains("No findings");
  }

  @Test
  void theContextReachesThePrompts() {
    lok.file("Gemfile", "gem 'rails'\ngem 'goldiloader'\n# gem 'sinatra'\n");
    Json context = lok.run("context", "--json").json();
    assertThat(context.get("languages").texts()).containsExactly("Python", "Ruby");
    assertThat(context.get("frameworks").texts()).containsExactly("Rails");
    lok.run("diff").exits(0);
    assertThat(sent()).contains("frameworks: Rails", "Goldiloader preloads");
  }

  @Test
  void aFocusDecidesWhichFilesFit() {
    IntStream.range(0, 30).forEach(i -> lok.file("lib/m" + i + ".py", "pass\n".repeat(1000)));
    lok.file("README.md", "The front page")
        .file("lib/z/queue.py", "def enqueue_job(): ...\n" + "pass\n".repeat(1000))
        .run("explain", "--focus", "background job")
        .exits(0);
    assertThat(sent())
        .contains("background job", "enqueue_job", "The front page")
        .hasSizeLessThan(62_000);
  }

  private String sent() {
    return String.join("\n", lok.prompts("a"));
  }

  @Test
  void aDiffWithNothingStagedPointsToReview() {
    assertThat(lok.run("diff").exits(0).err()).doesNotContain("Nothing is staged");
    lok.sh("git commit -qm bug; echo more >>a.py").exits(0);
    lok.run("diff").exits(0).says("Nothing is staged. `lok review` takes");
  }
}
