package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.scenario.Ending;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FindingsTest extends ReviewScenario {
  @Test
  void findingsAreGroundedMergedAndRanked() {
    lok.replying(
            "a",
            answer(
                finding("ghost.py", 9, "critical", "Invented", "x = y + 1"),
                finding("a.py", 2, "nit", "Vague name", "n = len(xs)"),
                division()))
        .replying(
            "b",
            answer(
                finding(
                    "b/a.py",
                    30,
                    "high",
                    "Empty list causes division by zero",
                    "+  return sum(xs)/n"),
                finding("a.py", 3, "important", "Sum overflows for huge floats", LINE),
                finding("a.py", 1, "critical", "Made up", "eval(xs)")));
    assertThat(
            listed(
                lok.run("diff", "--json").exits(0),
                "findings",
                "file",
                "line",
                "severity",
                "grounded",
                "found_by"))
        .containsExactly(
            "a.py 3 important true [\"a\",\"b\"]",
            "a.py 3 important true [\"b\"]",
            "a.py 2 nitpick true [\"a\"]",
            "a.py 1 critical false [\"b\"]",
            "ghost.py 9 critical false [\"a\"]");
  }

  @ParameterizedTest
  @CsvSource({
    "Division by zero, Possible divide by zero when xs is empty, 1",
    "SQL injection, User input is concatenated into the SQL query (injection), 1",
    "Null dereference, Possible null dereference of xs, 1",
    "SQL injection, Missing null check, 2",
    "The list is read twice, Division by zero on an empty list, 2"
  })
  void oneLineCanHoldSeveralProblems(String one, String other, int count) {
    lok.replying("a", answer(finding("a.py", 3, "minor", one, LINE)))
        .replying("b", answer(finding("a.py", 3, "minor", other, LINE)));
    assertThat(listed(lok.run("diff", "--json"), "findings", "id"))
        .hasSize(count)
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({
    "a.py, eval(xs), the file has no such line",
    "a.py, '', it quotes no line",
    "ghost.py, eval(xs), the code has no such file"
  })
  void aFindingThatIsNotGroundedSaysWhy(String file, String quote, String reason) {
    lok.replying("a", answer(finding(file, 1, "minor", "Odd", quote)));
    assertThat(lok.run("diff").exits(0).out()).contains("not grounded: " + reason);
  }

  @Test
  void textShowsSeverityPlaceSourceFinderAndFix() {
    Ending ending = lok.replying("a", answer(division())).run("diff", "-q").exits(0);
    assertThat(ending.out().replaceAll("[0-9a-f]{16}", "ID"))
        .isEqualTo(
            """
        important: Division by zero on an empty list
         --> a.py:3  ID
        3 | return sum(xs) / n
          = n is 0.
          = fix: Return early.
          = found by a

        1 finding: 1 important.
        """);
  }

  @Test
  void theDiffGroundsDeletedLinesAndWhatIsOnlyStaged() {
    lok.file("a.py", "rewritten since\n")
        .replying(
            "a",
            answer(division(), finding("a.py", 2, "critical", "The check is gone", "check(xs)")));
    assertThat(listed(lok.run("diff", "--json"), "findings", "line", "grounded", "deleted"))
        .containsExactly("2 true true", "3 true false");
  }

  @ParameterizedTest
  @CsvSource({
    "a.py, ''",
    "a.py, n",
    ".env, TOKEN=abcdef",
    "link, TOKEN=abcdef",
    "../home/.gitconfig, name = Test",
    "/etc/passwd, root:x:0"
  })
  void theseGroundNothing(String file, String quote) {
    lok.file(".env", "TOKEN=abcdef-rest\n").sh("ln -s .env link").exits(0);
    Ending ending =
        lok.replying("a", answer(finding(file, 1, "critical", "t", quote)))
            .run("diff", "--json", "--fail-on", "nitpick")
            .exits(0);
    assertThat(listed(ending, "findings", "grounded", "quote")).containsExactly("false " + quote);
  }

  @Test
  void theGateCountsGravityAndTheBaselineSurvivesMovedLines() {
    lok.replying("a", answer(division())).run("diff", "--fail-on", "critical").exits(0);
    for (String format : List.of("text", "markdown", "sarif", "github")) {
      lok.run("diff", "--fail-on", "minor", "--format", format, "-o", "../" + format)
          .exits(3)
          .says("1 finding is minor or worse");
    }
    lok.file("a.py", "import os\n\n" + lok.read("a.py")).sh("git add a.py").exits(0);
    for (String format : List.of("text", "markdown", "sarif", "github")) {
      lok.run("diff", "--fail-on", "minor", "--baseline", "../" + format)
          .prints("No new findings. The baseline hides 1.");
    }
    lok.tool(
        "a",
        "echo '" + answer(division(), finding("a.py", 5, "critical", "Leaks memory", LINE)) + "'");
    assertThat(
            listed(
                lok.run("diff", "--json", "--fail-on", "minor", "--baseline", "../text").exits(3),
                "findings",
                "title"))
        .containsExactly("Leaks memory");
  }

  @Test
  void onlyTheReviewedStateOfSendableFilesGrounds() {
    lok.file(".gitignore", "local.cfg\n")
        .file("local.cfg", "DB_PASS=hunter3\n")
        .file("a.py", lok.read("a.py") + "unstaged_only()\n")
        .replying(
            "a",
            answer(
                finding("local.cfg", 1, "minor", "Password", "DB_PASS"),
                finding("a.py", 4, "minor", "Call", "unstaged_only()")));
    assertThat(lok.run("diff", "--fail-on", "minor").exits(0).out()).doesNotContain("hunter3");
    assertThat(listed(lok.run("hunt", "--json"), "findings", "file", "grounded"))
        .containsExactly("a.py true", "local.cfg false");
  }

  @Test
  void theBaselineDoesNotHideANewLineWithTheSameText() {
    lok.replying("a", answer(division())).run("hunt", "-o", "../known").exits(0);
    lok.file("a.py", lok.read("a.py") + "def other(xs, n=0):\n    " + LINE + "\n")
        .tool("a", "echo '" + answer(finding("a.py", 5, "critical", "Always zero", LINE)) + "'");
    lok.run("hunt", "--baseline", "../known", "--fail-on", "critical").exits(3);
  }

  @Test
  void anIncompleteReviewReplacesAnEarlierReport() {
    lok.replying("a", NOTHING).run("diff", "-o", "../report").exits(0);
    lok.tool("a", "exit 1").run("diff", "-o", "../report").exits(1);
    assertThat(lok.read("../report")).contains("The review is incomplete.");
  }

  @Test
  void aVeryLongLineIsSplitAndItsFindingShowsTheQuote() {
    lok.file("long.py", "x = '" + "a".repeat(200_000) + "'; evil(z)\n")
        .sh("git add long.py")
        .exits(0);
    lok.replying(
        "a", answer(finding("long.py", 1, "minor", "Evil", "evil(z)").with("severity", Json.NULL)));
    // Long prompts that are logged at the same time would run into each other.
    lok.config("concurrency = 1");
    assertThat(listed(lok.run("diff", "--json").exits(0), "findings", "line", "quote", "grounded"))
        .containsExactly("1 evil(z) true");
    assertThat(lok.prompts("a")).allMatch(prompt -> prompt.length() < 65_000);
  }

  @Test
  void modelTextStaysTextInEachFormat() {
    lok.replying(
        "a",
        answer(
            division()
                .with("title", "a, b: <img> `x<y` [l](1)")
                .with("detail", "one\n::error::two\n```\n100% {0}")));
    assertThat(lok.run("diff", "--format", "github").out().lines())
        .hasSize(2)
        .first()
        .asString()
        .startsWith(
            "::error file=a.py,line=3,title=important%3A a%2C b%3A <img> `x<y` [l](1)::one%0A::error::two%0A```%0A100%25");
    assertThat(lok.run("diff", "--format", "markdown").out())
        .contains("### important: a, b: \\<img\\> `x<y` \\[l\\](1)", "````text\none\n");
    Json result =
        lok.run("diff", "--format", "sarif").json().get("runs").get(0).get("results").get(0);
    assertThat(result.get("message").get("text").string()).contains("\\[l\\](1)", "{{0}}");
    assertThat(
            result
                .get("locations")
                .get(0)
                .get("physicalLocation")
                .get("region")
                .get("startLine")
                .integer())
        .isEqualTo(3);
  }

  @Test
  void anotherBackendTriesToRefuteAndTheFindingStays() {
    lok.replying("a", answer(division()))
        .backend(
            "b",
            "case $prompt in *disprove*) echo '{\"refuted\": true, \"reason\": \"xs is never empty\"}';; *) echo '"
                + NOTHING
                + "';; esac");
    assertThat(
            listed(
                lok.run("diff", "--refute", "--json").exits(0), "findings", "refuted", "challenge"))
        .containsExactly("true {\"backend\":\"b\",\"reason\":\"xs is never empty\"}");
    assertThat(lok.prompts("a")).hasSize(1);
    assertThat(lok.prompts("b").getLast()).contains("Division by zero", "n = len(xs)");
    lok.run("diff", "--refute", "-b", "a").exits(0).says("takes a second backend");
  }

  @Test
  void aPartThatNobodyReviewedFailsAndAResumeAsksOnlyForIt() {
    lok.file("z.txt", "filler line\n".repeat(6000) + "poison\n").sh("git add -A").exits(0);
    lok.backend(
            "a",
            "case $prompt in *poison*) [ -e ../cured ] || exit 1;; esac; echo '"
                + answer(division())
                + "'")
        .replying("unused", NOTHING);
    Ending ending =
        lok.run("diff", "-b", "a", "--fail-on", "minor", "--json")
            .exits(1)
            .says("this takes 2 calls", "1 of 2 parts were not reviewed");
    assertThat(listed(ending, "unreviewed", "file", "failed")).containsExactly("z.txt true");
    assertThat(listed(ending, "findings", "grounded")).containsExactly("true");
    lok.file("../cured", "").run("runs", "resume").exits(3);
    assertThat(lok.prompts("a")).hasSize(3);
    assertThat(lok.prompts("unused")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exit 1", "echo Looks fine to me", "echo '{\"findings\": [{\"file\": '"})
  void noAnswerIsNeverNoFindings(String script) {
    assertThat(lok.backend("a", script).run("diff").exits(1).out())
        .contains("not reviewed: a.py", "incomplete")
        .doesNotContain("No findings");
    assertThat(
            lok.run("diff", "--format", "sarif")
                .exits(1)
                .json()
                .get("runs")
                .get(0)
                .get("invocations")
                .get(0)
                .get("executionSuccessful")
                .isTrue())
        .isFalse();
  }

  @Test
  void anyWorkflowCanMakeFindings() {
    lok.replying("a", answer(division()))
        .workflow(
            """
        output = "{{ steps.r.findings | map(attribute='line') }}"
        steps = [{ name = "r", prompt = "Look.", consensus = "findings" }]
        """);
    lok.run("run", "w.toml").prints("[3]");
    lok.run("run", "w.toml", "--fail-on", "important").exits(3);
    assertThat(
            listed(
                lok.run("ask", "--consensus", "findings", "--json", "Look."),
                "findings",
                "grounded"))
        .containsExactly("true");
    lok.run("run", "tour", "--fail-on", "minor").exits(2).says("makes no findings");
  }

  @Test
  void aToleratedFailureDoesNotOpenTheGate() {
    lok.backend("a", "exit 1")
        .workflow(
            "steps = [{ name = 'r', prompt = 'x', consensus = 'findings', continue_on_error = true }]");
    lok.run("run", "w.toml", "--fail-on", "critical").exits(1).says("incomplete");
  }

  @Test
  void tasksReplaceThePassesAndTheBackends() {
    lok.replying("a", NOTHING)
        .replying("b", NOTHING)
        .config(
            "[tasks.hunt]\nbackends = ['b']\n[[tasks.hunt.prompts]]\nname = 'x'\nprompt = 'Count {{ spoons }}.'");
    lok.run("hunt").prints("No findings.");
    assertThat(lok.prompts("b"))
        .singleElement()
        .asString()
        .contains("Count {{ spoons }}.", "3|     " + LINE)
        .doesNotContain("races");
    lok.run("hunt", "-b", "a").exits(0);
    assertThat(lok.prompts("a")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "diff nope..HEAD, git cannot compare `nope..HEAD`",
    "diff -- --output=x, starts with a dash",
    "diff HEAD --unstaged, keep one",
    "diff --fail-on major, cannot be `major`",
    "diff --format sarf, did you mean `sarif`",
    "diff --baseline nope, cannot read",
    "diff -b aa, there is no backend `aa`",
    "hunt nope, no file or folder",
    "pr twelve, does not name a pull request"
  })
  void badArgumentsCostNothing(String line, String message) {
    lok.replying("a", NOTHING).run(line.split(" ")).exits(2).says(message);
    assertThat(lok.prompts("a")).isEmpty();
  }
}
