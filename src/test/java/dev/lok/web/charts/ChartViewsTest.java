package dev.lok.web.charts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.eval.score.Kind;
import dev.lok.scenario.WebTest;
import java.time.Duration;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ChartViewsTest extends WebTest {
  private RecordedFigures recorded;

  @BeforeEach
  void prepareTheStores() {
    recorded = new RecordedFigures(lok).daysAgo(2);
  }

  @Test
  void emptyViewsSayWhatToDoFirst() {
    assertThat(web().get("usage").ok().select(".empty").text()).contains("in that time", "lok ask");
    assertThat(web().get("usage?since=all").ok().select(".empty").text()).contains("yet");
    assertThat(web().get("scores").ok().select(".empty").text()).contains("lok eval review");
  }

  @Test
  void anUnknownCostIsNeverShownAsZero() {
    recorded.calls("local", 3, null);
    lok.later(Duration.ofDays(2));
    recorded.calls("paid", 2, "0.3");
    Document page = web().get("usage?since=7d").ok();
    assertThat(page.select("#usage-rows tbody tr").eachText())
        .containsExactly("local 3 unknown 0 3,600 900 27.0s", "paid 2 $0.3000 0 2,400 600 18.0s");
    assertThat(page.select("#usage-total").text()).startsWith("Cost $0.3000+ Calls 5");
    assertThat(page.select("#usage-cost circle").text()).endsWith(": unknown");
    assertThat(page.select("#usage-cost rect").eachAttr("height")).containsExactly("75.00%");
    assertThat(page.select("#usage-cost text").eachText()).contains("$0.00", "$0.40");
    assertThat(page.select("#usage-notes").text())
        .contains("The cost of 3 calls is unknown", "lok usage --by backend --since 7d");
    assertThat(web().get("usage?since=24h").ok().select("#usage-total").text())
        .startsWith("Cost $0.3000 Calls 2");
  }

  @Test
  void withNoKnownCostThereIsNoChartOfIt() {
    recorded.calls("local", 1, null);
    Document page = web().get("usage").ok();
    assertThat(page.select("#usage-cost").text()).contains("No backend reported a cost");
    assertThat(page.text()).doesNotContain("$0");
  }

  @Test
  void usageIsGroupedAsTheCommandGroupsIt() {
    recorded.daysAgo(200).calls("paid", 1, "1");
    recorded.daysAgo(0).calls("paid", 1, "1");
    assertThat(web().get("usage?by=step").ok().select("tbody th").eachText())
        .containsExactly("ask: answer");
    assertThat(web().get("usage?by=wave").ok().select(".empty").text()).contains("No wave");
    Document days = web().get("usage?by=day&since=all").ok();
    assertThat(days.select("tbody tr")).hasSize(2);
    assertThat(days.text()).contains("The charts show the last 90 days");
  }

  @Test
  void aWrongPeriodOrGroupIsExplained() {
    assertThat(web().get("usage?since=soon").hasStatus(400).text())
        .contains("since cannot be soon");
    assertThat(web().get("usage?by=backnd").hasStatus(400).text()).contains("backend");
  }

  @Test
  void scoresHaveTheirFiguresTheirNoiseAndTheirRun() {
    recorded.scores("pruned", Kind.DO, 11, "beta", 1);
    lok.later(Duration.ofHours(1));
    String run = recorded.calls("alpha", 1, "1");
    recorded.scores(run, Kind.REVIEW, 6, "beta", 5);
    Document page = web().get("scores").ok();
    assertThat(page.select(".badge").eachText())
        .containsExactly("Within the noise", "A real difference");
    assertThat(page.select("tbody tr").eachText())
        .startsWith("alpha 6/12 (50%) 25–75% 0.0 $0.6000 4m00s");
    assertThat(page.select(".score-interval").eachAttr("x")).startsWith("25%");
    assertThat(page.select(".card a").eachAttr("href")).containsExactly("runs/" + run);
    assertThat(page.select("#scores-pruned").text()).contains("was pruned");
  }

  @Test
  void aSkillsScoresNameTheSkill() {
    lok.replying("a", "hello")
        .file(
            "greet/SKILL.md", "---\nname: greet\ndescription: Use it to greet.\n---\nSay hello.\n")
        .file(
            "greet/evals/evals.json",
            "{\"evals\": [{\"prompt\": \"Greet.\", \"expectations\": [\"It greets.\"]}]}")
        .run("skill", "eval", "./greet", "-b", "a", "--yes");
    assertThat(web().get("scores").ok().select("h2").text()).isEqualTo("With and without greet");
  }
}
