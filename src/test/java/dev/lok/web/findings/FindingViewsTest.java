package dev.lok.web.findings;

import static dev.lok.web.findings.ReviewedProject.answer;
import static dev.lok.web.findings.ReviewedProject.finding;
import static dev.lok.web.findings.ReviewedProject.injection;
import static dev.lok.web.findings.ReviewedProject.lostCheck;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.WebTest;
import java.io.IOException;
import java.nio.file.Files;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FindingViewsTest extends WebTest {
  @BeforeEach
  void stageBugs() {
    ReviewedProject.stage(lok);
  }

  private String start(String... words) {
    return lok.run(words).json().get("run").string();
  }

  private Document view(String address) {
    return web().get("findings/" + address).ok();
  }

  @Test
  void aFindingStandsInTheCodeThatWasReviewedAndNotInTodays() {
    lok.replying("a", answer(injection(), lostCheck())).replying("b", answer(injection()));
    String run = start("diff", "--json");
    lok.file("shop/orders.py", "rewritten since\n".repeat(20));
    Document page = view(run);
    assertThat(page.select(".finding-quoted").eachText())
        .containsExactly(
            "10 + query = f\"SELECT * FROM orders WHERE customer = '{customer}'\"",
            "11 + rows = db.execute(query)",
            "- if not items:");
    assertThat(page.select(".finding-critical.finding").text())
        .contains(
            "9 def find_order",
            "Found by a, b",
            "Pass it as a parameter",
            "Replacement for the marked lines");
    assertThat(page.text()).doesNotContain("rewritten since");
    assertThat(page.select("#scope").text()).contains("Left out uv.lock");
    assertThat(page.select("#fix code").text()).isEqualTo("lok review --fix");
    assertThat(web().get("findings").ok().select("tbody .badge").eachText())
        .containsExactly("1 critical", "1 important");
  }

  @Test
  void aReviewOfWholeFilesHasItsCodeToo() {
    lok.replying("a", answer(injection()));
    Document page = view(start("hunt", "shop", "--exclude", "docs", "--json"));
    assertThat(page.select("h1").text()).isEqualTo("Findings of hunt shop");
    assertThat(page.select(".finding-code td:first-child").eachText())
        .containsExactly("6", "7", "8", "9", "10", "11", "12");
    assertThat(page.select("#fix code").text()).endsWith("/shop --exclude=docs --fix");
  }

  @Test
  void theCommandThatFixesKeepsTheRangeAndTheFlags() {
    lok.replying("a", answer(injection())).sh("git commit -qm change").exits(0);
    String ranged = start("review", "HEAD~1..HEAD", "--path", "shop/**", "--refute", "--json");
    assertThat(view(ranged).select("#fix code").text())
        .isEqualTo("lok review 'HEAD~1..HEAD' '--path=shop/**' --refute --fix");
    assertThat(view(start("audit", "--json")).select("#fix")).isEmpty();
  }

  @Test
  void aPathThatAModelNamesIsNeverRead() {
    lok.file("../private.txt", "first line\nnot for the page\n")
        .file("other.py", "quoted_line = 1\nnever sent\n")
        .replying(
            "a",
            answer(
                finding(1, "minor", "Outside", "first line").with("file", "../private.txt"),
                finding(1, "minor", "Elsewhere", "quoted_line = 1").with("file", "other.py"),
                finding(1, "minor", "Vague", "")));
    lok.sh("git add other.py && git commit -qm other other.py").exits(0);
    Document page = view(start("diff", "--json"));
    assertThat(page.text())
        .contains(
            "Not grounded", "did not find this quote", "quotes no line", "did not record the lines")
        .doesNotContain("not for the page", "never sent");
  }

  @Test
  void findingsAreFilteredBySeverityAndBackend() {
    lok.replying("a", answer(injection(), lostCheck())).replying("b", answer(injection()));
    String run = start("diff", "--json");
    assertThat(view(run + "?severity=important").select(".finding h2").eachText())
        .containsExactly("An empty order divides by zero");
    assertThat(view(run + "?backend=b").select("#finding-count").text())
        .isEqualTo("1 of 2 findings");
    assertThat(view(run + "?backend=b&severity=important").text()).contains("No finding matches");
    assertThat(web().get("findings/" + run + "?severity=grave").hasStatus(400).text())
        .contains("grave");
  }

  @Test
  void aRefutedFindingSaysByWhomAndIsNotOfferedForFixing() {
    lok.replying("a", answer(injection()))
        .backend(
            "b",
            "case $prompt in *'SQL injection through'*) echo '{\"refuted\": true, \"reason\": \"It is a constant.\"}';;"
                + " *) echo '{\"findings\": []}';; esac");
    Document page = view(start("diff", "--refute", "--json"));
    assertThat(page.select("#outcome").text()).isEqualTo("1 refuted");
    assertThat(page.text()).contains("Refuted by b It is a constant.");
    assertThat(page.select("#fix")).isEmpty();
  }

  @Test
  void cleanFailedPartialAndEmptyReviewsLookDifferent() {
    lok.replying("a", answer()).backend("down", "echo overloaded >&2; exit 1");
    String clean = start("diff", "-b", "a", "--json");
    String failed = start("diff", "-b", "down", "--json");
    String empty = start("diff", "HEAD..HEAD", "--json");
    lok.file(
        "key.py",
        "-----BEGIN RSA PRIVATE KEY-----\n"
            + "MIIEowIBAAKCAQEA".repeat(4)
            + "\n-----END RSA PRIVATE KEY-----\n");
    String partial = start("hunt", "-b", "a", "--json");
    assertThat(web().get("findings").ok().select("tbody .badge").eachText())
        .containsExactly("Incomplete", "Nothing to review", "Not reviewed: failed", "No findings");
    assertThat(view(clean).select("#verdict.ok").text()).startsWith("No findings.");
    assertThat(view(failed).select("#verdict.failed").text())
        .contains("was not reviewed", "shop/orders.py", "lok runs resume " + failed);
    assertThat(view(empty).select("#verdict.neutral").text()).contains("nothing to review");
    assertThat(view(partial).select("#verdict.warning #missed").text()).contains("key.py");
  }

  @Test
  void aReviewThatFailedBeforeItsReviewStepIsListed() {
    lok.replying("a", answer()).run("run", "diff", "missing..HEAD");
    assertThat(web().get("findings").ok().select("tbody .badge").eachText())
        .containsExactly("Not reviewed: failed");
  }

  @Test
  void aWorkflowOfTheUsersCountsAndItsLaterFailureShows() {
    lok.replying("a", answer());
    run(
        """
        [[steps]]
        name = "look"
        backend = "a"
        consensus = "findings"
        prompt = "Look."
        [[steps]]
        name = "then"
        depends_on = ["look"]
        shell = "exit 1"
        """);
    assertThat(web().get("findings").ok().select("tbody .badge").eachText())
        .containsExactly("Run failed");
  }

  @Test
  void aRunWithoutAStoredResultShowsTheTextOfItsReview() throws IOException {
    lok.replying("a", answer(injection()));
    String run = start("diff", "--json");
    Files.delete(lok.environment().directories().state().resolve("logs/" + run + ".result"));
    assertThat(view(run).text())
        .contains("Only the text", "1 finding: 1 critical.", "SQL injection");
  }

  @Test
  void otherRunsAreNoReviews() {
    lok.replying("a", "**No findings.**");
    String run = start("ask", "Anything?", "--json");
    assertThat(web().get("findings").ok().select(".empty").text())
        .contains("No review yet", "lok review");
    assertThat(web().get("findings/" + run).hasStatus(400).text()).contains("has made no review");
    assertThat(web().get("findings/..%2Fx").hasStatus(400).text()).contains("there is no run");
  }
}
