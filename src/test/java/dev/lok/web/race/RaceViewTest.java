package dev.lok.web.race;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Folders;
import dev.lok.scenario.WebClient;
import dev.lok.scenario.WebTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RaceViewTest extends WebTest {
  @BeforeEach
  void project() {
    RaceProject.create(lok);
  }

  @Test
  void showsEachAttemptAndWhyOneWon() {
    Document page = web().get(RaceProject.race(lok, "wrong,long,short", 0)).ok();

    assertThat(page.select(".race-column > header > h2").eachText())
        .containsExactly("short", "long", "wrong");
    assertThat(outcome(page))
        .isEqualTo("short won: it passed with the smallest change. Its work is in your files.");
    assertThat(column(page, "short").select("header").text())
        .contains("passed", "winner", "Applied");
    assertThat(column(page, "short").select(".markdown strong").text()).isEqualTo("two");
    assertThat(column(page, "long").select(".race-figures").text()).contains("+4 -1", "Files 2");
    assertThat(column(page, "long").select(".diff-path").eachText()).containsExactly("f", "notes");
    assertThat(column(page, "wrong").select(".race-check").text())
        .contains("Tests failed", "x = 3");
  }

  @Test
  void pickingAppliesAnotherAttemptAndKeepsTheReason() {
    String race = RaceProject.race(lok, "long,short", 0);

    Document page = pick(web().get(race).ok(), "long").ok();

    assertThat(lok.read("notes")).isEqualTo("1\n2\n3\n");
    assertThat(page.select("#messages").text())
        .contains(
            "Applied the work of long in place of that of short.",
            "lok runs pick " + RaceProject.runId(lok) + " -b long");
    assertThat(outcome(page)).contains("short won: it passed", "You picked long");
    assertThat(page.select(".race-chosen > header > h2").text()).isEqualTo("long");
  }

  @Test
  void afterAnUndoNothingIsAppliedAndTheWinnerCanBePicked() {
    String race = RaceProject.race(lok, "short", 0);
    assertThat(outcome(web().get(race).ok())).isEqualTo("short passed. Its work is in your files.");
    lok.run("runs", "undo", "--yes").exits(0);

    Document page = web().get(race).ok();

    assertThat(outcome(page)).endsWith("Nothing is applied.");
    pick(page, "short").ok();
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
  }

  @Test
  void aFailedAttemptNeedsAnExplicitChoice() {
    lok.backend("broken", "echo 'out of order' >&2; exit 1");
    Document page = web().get(RaceProject.race(lok, "wrong,broken", 1)).ok();
    assertThat(outcome(page)).isEqualTo("No attempt won. Nothing is applied.");
    assertThat(column(page, "broken").text())
        .contains("out of order", "No file changed.")
        .doesNotContain("Pick");

    assertThat(pick(page, "wrong").html().text()).contains("failed its tests", "Apply it anyway");
    assertThat(lok.read("f")).isEqualTo("x = 1\n");

    assertThat(outcome(pick(page, "wrong", "anyway", "yes").ok())).contains("You picked wrong");
    assertThat(lok.read("f")).isEqualTo("x = 3\n");
  }

  @Test
  void anAgentThatBreaksDownAfterAFailedTestShowsWhy() {
    lok.backend(
        "frail", "if grep -q 3 f; then echo 'out of order' >&2; exit 1; fi; echo 'x = 3' >f");
    lok.run("do", "-b", "frail", "--verify", "sh tests/t.sh", "Set x").exits(1);

    Document page = web().get(RaceProject.address(lok)).ok();

    assertThat(outcome(page)).isEqualTo("The attempt did not succeed. Nothing is applied.");
    assertThat(page.select(".race-problem").text()).contains("out of order");
  }

  @Test
  void aPickFromAnOutdatedViewChangesNothing() {
    Document page = web().get(RaceProject.race(lok, "wrong,long,short", 0)).ok();
    lok.run("runs", "pick", "-b", "wrong", "--yes").exits(0);

    assertThat(pick(page, "long").html().text()).contains("the race has changed");
    assertThat(lok.read("f")).isEqualTo("x = 3\n");
  }

  @Test
  void aConflictChangesNothing() {
    Document page = web().get(RaceProject.race(lok, "wrong,short", 0)).ok();
    lok.file("f", "x = mine\n");

    assertThat(pick(page, "wrong", "anyway", "yes").html().text()).contains("no file was changed");
    assertThat(lok.read("f")).isEqualTo("x = mine\n");
  }

  @Test
  void workOnABranchCannotBePicked() {
    lok.run("do", "-b", "long,short", "--verify", "sh tests/t.sh", "--branch", "two", "Set x")
        .exits(0);
    String race = RaceProject.address(lok);

    Document page = web().get(race).ok();

    assertThat(page.select("h1").text()).isEqualTo("Set x");
    assertThat(outcome(page)).contains("short won", "the branch two");
    assertThat(page.select("form, .race-applied")).isEmpty();
    assertThat(web().post(race + "/1/pick").html().text()).contains("went to the branch two");
  }

  @Test
  void eachWorkingStepHasATab() {
    lok.backend("third", "echo more >g")
        .workflow(
            RaceProject.STEP
                + "backend = 'long,short'\n[[steps]]\nname = 'more'\naccess = 'edit'\n"
                + "prompt = 'Go.'\nbackend = 'third'\nverify = 'true'\ndepends_on = ['work']")
        .run("run", "w.toml")
        .exits(0);

    Document last = web().get(RaceProject.address(lok)).ok();
    Document first = web().get(last.expectFirst(".tabs a").attr("href")).ok();

    assertThat(last.select(".tabs [aria-current], .race-column h2").eachText())
        .containsExactly("more", "third");
    assertThat(column(first, "long").select(".command").text()).endsWith("-b long --step work");
    assertThat(pick(first, "long").ok().select(".tabs [aria-current]").text()).isEqualTo("work");
  }

  @Test
  void anAttemptThatAResumeReplacedIsShownButCannotBePicked() {
    String race = RaceProject.race(lok, "wrong", 1);
    lok.tool("wrong", "echo 'x = 2' >f").run("runs", "resume").exits(0);

    assertThat(web().get(race).ok().select("#earlier a").text()).isEqualTo("wrong, attempt 1");
    assertThat(web().get(race + "/1").ok().text())
        .contains("x = 3", "has replaced it")
        .doesNotContain("Pick");
    assertThat(web().post(race + "/1/pick").html().text()).contains("a later attempt has replaced");
  }

  @Test
  void aLongDiffIsCutInTheRaceAndPagedAlone() {
    lok.backend(
        "big", "echo 'x = 2' >f; seq 2500 >numbers; printf 'a\\0' >blob; chmod +x tests/t.sh");
    String race = RaceProject.race(lok, "big", 0);

    assertThat(web().get(race).ok().text()).contains("The diff is cut here", "a binary file");
    Document last = web().get(race + "/1?page=3").ok();
    assertThat(last.select("ins code").last().text()).isEqualTo("2500");
    assertThat(last.select(".diff-tag").eachText())
        .contains("continued", "ordinary file → executable");
    assertThat(last.select("a[rel=next]")).isEmpty();
  }

  @Test
  void saysWhatIsMissingOrDamaged() throws IOException {
    String race = RaceProject.race(lok, "short", 0);
    Path folder =
        lok.environment().directories().state().resolve("attempts/" + RaceProject.runId(lok));
    assertThat(web().get(race + "/7").html().text()).contains("has no attempt 7");
    assertThat(web().get(race + "?step=other").html().text()).contains("no attempt at the step");

    Files.writeString(folder.resolve("1.changes"), "damaged");
    assertThat(web().get(race).ok().text()).contains("lok cannot read the changes", "Tests passed");

    Folders.delete(folder);
    assertThat(web().get(race).ok().text()).contains("This run has no attempts");
    assertThat(web().get(race + "/1").ok().text()).contains("This run has no attempts");

    lok.run("runs", "prune", "--older-than", "0s", "--yes").exits(0);
    assertThat(web().get(race).html().text()).contains("there is no run");
  }

  private WebClient.Reply pick(Document page, String backend, String... more) {
    Element form = column(page, backend).expectFirst("form");
    var fields = new ArrayList<>(List.of(more));
    fields.addAll(List.of("seen", form.expectFirst("[name=seen]").val()));
    return web().post(form.attr("action"), fields.toArray(String[]::new));
  }

  private static Element column(Document page, String backend) {
    return page.expectFirst(".race-column:has(h2 > a:containsOwn(" + backend + "))");
  }

  private static String outcome(Document page) {
    return page.select("#outcome").text();
  }
}
