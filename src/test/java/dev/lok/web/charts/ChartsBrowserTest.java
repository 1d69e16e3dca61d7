package dev.lok.web.charts;

import dev.lok.eval.score.Kind;
import dev.lok.scenario.BrowserTest;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ChartsBrowserTest extends BrowserTest {
  @Test
  void usageFollowsNewCallsAndHasPeriodsAndGroups() {
    var recorded = new RecordedFigures(lok);
    for (int day = 1; day <= 12; day++) {
      recorded.daysAgo(24 - 2 * day);
      int calls = 4 + day * 7 % 17;
      recorded.calls(
          day % 5 == 0 ? "local" : day % 2 == 0 ? "alpha" : "beta",
          calls,
          day % 5 == 0 ? null : "1." + calls);
    }
    open("usage").shows("#usage-rows", "local").checkView("usage");
    recorded.calls(AWKWARD, 1, "0.01");
    browser.shows("#usage-rows", AWKWARD);
    browser.press("7 days").shows("#usage-notes", "--since 7d");
    browser
        .press("Step")
        .shows("#usage-rows", "ask: answer")
        .shows("#usage-notes", "--by step --since 7d");
  }

  @Test
  void scoresAreCharted() {
    var recorded = new RecordedFigures(lok);
    recorded.scores("0d80c1a2b3c4", Kind.DO, 11, "beta", 2);
    lok.later(Duration.ofDays(1));
    recorded.scores(recorded.calls("alpha", 1, "1"), Kind.REVIEW, 7, "beta", 5);
    open("scores").shows("main", "within the noise").checkView("scores");
    recorded.scores("awkward", Kind.DO, 1, AWKWARD, 1);
    open("scores").shows("#scores-awkward tbody", AWKWARD);
  }
}
