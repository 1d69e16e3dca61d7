package dev.lok.web.findings;

import static dev.lok.web.findings.ReviewedProject.answer;
import static dev.lok.web.findings.ReviewedProject.finding;
import static dev.lok.web.findings.ReviewedProject.injection;
import static dev.lok.web.findings.ReviewedProject.lostCheck;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.BrowserTest;
import dev.lok.scenario.RunningCommand;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class FindingsBrowserTest extends BrowserTest {
  @Test
  void aReviewAppearsByItselfAndItsFindingsCanBeFiltered() {
    ReviewedProject.stage(lok);
    lok.replying("alpha", answer(injection(), lostCheck()))
        .replying(
            "beta",
            answer(
                injection(),
                finding(2, "minor", "The cursor is never closed", "cursor = db.cursor()")))
        .replying("gamma", answer())
        .backend("down", "echo overloaded >&2; exit 1");
    open("findings").shows(".empty", "No review yet");
    lok.run("diff", "-b", "down").exits(1);
    lok.run("diff", "-b", "gamma").exits(0);
    lok.run("diff", "-b", "alpha,beta").exits(0);
    browser.shows("tbody", "1 critical").checkView("findings");
    browser.click("tbody a").shows("#finding-count", "3 findings").checkView("findings-review");
    browser.type("[name=severity]", "Imp").shows("#finding-count", "1 of 3 findings");
    assertThat(browser.texts(".finding h2")).containsExactly("An empty order divides by zero");
  }

  @Test
  void aRunningReviewTurnsIntoItsFindings() throws IOException, InterruptedException {
    ReviewedProject.stage(lok);
    lok.file("../answer", answer(injection()))
        .backend("alpha", "until [ -e \"$BOX/go\" ]; do sleep 0.05; done; cat \"$BOX/answer\"");
    try (var review = RunningCommand.piped(lok, "diff")) {
      open("findings").shows("tbody", "Running").click("tbody a").shows("#verdict", "still going");
      lok.file("../go", "");
      browser.shows("mark", "SELECT * FROM orders");
      review.finish().exits(0);
    }
  }

  @Test
  void textOfAModelAndOfTheCodeStaysText() {
    ReviewedProject.stage(lok);
    lok.file("shop/orders.py", AWKWARD + "\n")
        .replying(
            "alpha",
            answer(
                finding(1, "minor", AWKWARD, AWKWARD)
                    .with("detail", AWKWARD)
                    .with("fix", AWKWARD)
                    .with("replacement", AWKWARD + "!")));
    String run = lok.run("hunt", "--json").exits(0).json().get("run").string();
    open("findings/" + run)
        .shows(".finding h2", AWKWARD)
        .shows("mark", AWKWARD)
        .shows(".finding-replacement", AWKWARD)
        .checkView("findings-awkward");
    assertThat(browser.script("return document.querySelector('main img, main script')")).isNull();
  }
}
