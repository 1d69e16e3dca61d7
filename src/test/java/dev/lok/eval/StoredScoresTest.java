package dev.lok.eval;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.eval.score.Kind;
import dev.lok.eval.score.Trials;
import dev.lok.journal.StoredScores;
import dev.lok.scenario.Scenario;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What `suggest`, `smart` and `report` make of a project's stored scores.
class StoredScoresTest {
  private Scenario lok;

  @BeforeEach
  void twoBackends(@TempDir Path folder) {
    lok = Scenario.in(folder).replying("a", "from-a").replying("b", "from-b");
  }

  private void store(String run, int day, Kind kind, String... rows) {
    new StoredScores(lok.environment().directories(), lok.environment().directory())
        .save(run, Instant.ofEpochSecond(day * 86_400L), Trials.board(kind, 1, rows).toJson());
  }

  private String suggested(String task) {
    return lok.run("suggest", task).exits(0).out();
  }

  @Test
  void theLatestScoresThatFitTheTaskDecide() {
    store("z-old", 1, Kind.DO, "a=111111", "b=000000");
    store("new", 2, Kind.DO, "a=000000", "b=111111");
    store("alone", 3, Kind.DO, "a=1", "b=x", "gone=1");
    store("reviews", 4, Kind.REVIEW, "a=11", "b=10");
    assertThat(suggested("Fix the bug"))
        .isEqualTo(
            """
            b, since it scored 6 of 6 on 6 cases in this project's `lok eval do` of 1970-01-03, \
            clearly ahead of a.
            Then: a. `lok report new` shows the scores.
            """);
    assertThat(suggested("Review the fix"))
        .startsWith("a, since it scored 2 of 2")
        .contains("its lead over b is within the noise");
    assertThat(suggested("Explain the parser")).contains("rule of thumb");
    assertThat(lok.run("suggest", "Fix it", "--json").json().get("scores_run").string())
        .isEqualTo("new");
    lok.run("smart", "Fix the bug").prints("from-b").says("lok eval do");
  }

  @Test
  void aTieAndAnUnmeasuredBackendAreNamed() {
    lok.replying("c", "from-c");
    store("run", 1, Kind.DO, "c=10", "b=01");
    assertThat(suggested("Fix it"))
        .startsWith("b, ")
        .contains("level with c; there is no score for a", "Then: c, a.");
  }

  @Test
  void confidentialWorkStaysLocalWhateverTheScores() {
    lok.config("[backends.ollama]\nkind = 'cli'\ncommand = 'a'");
    store("run", 1, Kind.DO, "b=11", "ollama=00");
    assertThat(suggested("Fix this confidential code")).startsWith("ollama, ");
  }

  @Test
  void anotherProjectsScoresAreNotUsed() {
    new StoredScores(lok.environment().directories(), lok.path("../other"))
        .save("run", Instant.EPOCH, Trials.board(Kind.DO, 1, "a=0", "b=1").toJson());
    assertThat(suggested("Fix it")).contains("rule of thumb");
  }

  @Test
  void scoresThatCannotBeReadAreLeftOutWithAWarning() {
    store("run", 1, Kind.DO, "a=0", "b=1");
    String files = lok.environment().directories().state() + "/scores/*/run.json";
    lok.sh("for f in " + files + "; do echo '{\"version\": 2}' >$f; done").exits(0);
    lok.run("suggest", "Fix it").exits(0).says("warning", "run.json", "a newer lok wrote it");
    lok.sh("for f in " + files + "; do echo '{' >$f; done").exits(0);
    assertThat(suggested("Fix it")).contains("rule of thumb");
    store("sound", 0, Kind.DO, "a=0", "b=1");
    lok.run("suggest", "Fix it").exits(0).shows("b, since it scored").says("it is damaged");
    lok.run("smart", "Fix it").prints("from-b").says("it is damaged");
  }

  @Test
  void theReportsShowTheScoresWithNamesAsText() {
    String run = lok.run("smart", "x", "--json").exits(0).json().get("run").string();
    assertThat(lok.run("report", "--html").out()).doesNotContain("<h2>Scores");
    store(run, 1, Kind.DO, "<i>|=1110", "b=xxxx");
    assertThat(lok.run("report", "--html").exits(0).out())
        .contains("&lt;i&gt;|", "width=\"75%\"", "x=\"30%\" width=\"65%\"", "<code>b</code> had 4")
        .doesNotContain("<i>");
    assertThat(lok.run("report").exits(0).out())
        .contains("| \\<i\\>\\| | 3/4 (75%) | 30–95% | 0 | $1.0000 | 2m00s |", "`b` had 4");
  }
}
