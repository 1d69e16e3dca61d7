package dev.lok.web.waves;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.WebClient;
import dev.lok.scenario.WebTest;
import dev.lok.wave.state.LocalWaveFiles;
import java.time.Duration;
import java.util.Collections;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WavePagesTest extends WebTest {
  private WaveProject project;

  @BeforeEach
  void repository() {
    project = WaveProject.in(lok);
  }

  @Test
  void aProjectWithNoWaveSaysHowToMakeOne() {
    assertThat(text("waves", ".empty")).contains("lok wave new chores");
    assertThat(web().get("waves/..%2Fx").hasStatus(400).text()).contains("there is no wave");
    assertThat(web().post("waves/x/stop").hasStatus(400).text()).contains("there is no wave");
  }

  @Test
  void eachWaveHasItsStateAndABrokenOneHidesNoOther() throws Exception {
    project
        .wave("full", "mode = 'loop'\nmax_calls_per_day = 1\nmax_cost_per_day = 2\n", "a", "b")
        .wave("due", "mode = 'loop'\n", "a")
        .wave("after", "args = { task = 't' }\n[[triggers]]\nsignal = 'wave'\nsource = 'full'\n")
        .commit()
        .trust()
        .wave("new", "mode = 'cron'\ncron = '0 6 * * *'\n")
        .wave("bad", "mode = 'lop'\n");
    project.run("full");

    Document list = web().get("waves").ok();

    assertThat(list.select(".card > header .badge").eachText())
        .containsExactly("idle", "broken", "idle", "at a limit", "not trusted");
    assertThat(list.select("#wave-after").text()).contains("for a turn of another wave");
    assertThat(list.select("#wave-due").text()).contains("The next tick runs do for item 1.");
    assertThat(list.select("#wave-full").text())
        .contains("the day's limit of 1 call", "1 of 1 call", "of $2.00", "Item 1 delivered");
    assertThat(list.select("#wave-new").text()).contains("0 6 * * *", "lok trust");
    assertThat(text("waves/bad", "#content")).contains("lop", "bad.toml:3");
  }

  @Test
  void turnsThatTheWaveHasForgottenComeFromTheJournal() {
    String[] items = Collections.nCopies(12, "task").toArray(String[]::new);
    project.wave("w", "mode = 'loop'\nmax_open = 11\n", items).commit();
    lok.run("wave", "run", "w").exits(0);

    Document wave = web().get("waves/w").ok();

    assertThat(wave.select("#turns tbody a[href^=runs/]").eachText())
        .hasSize(11)
        .startsWith("Item 11")
        .endsWith("Item 2", "An earlier turn");
    assertThat(wave.select("#turns tr").last().text()).contains("ok", "1 call");
    assertThat(wave.select(".wave-chart svg")).hasSize(11);
    assertThat(wave.select("#branches li").eachText()).hasSize(11).contains("lok/w/1");
    assertThat(wave.select("#backlog header a").text()).isEqualTo("All 12 items");
    assertThat(web().get("waves/w/backlog").ok().select("#backlog li").eachText())
        .endsWith("11 task has a branch", "12 task");
  }

  @Test
  void aBrokenWorkflowIsShownWithItsWave() {
    lok.file(
        ".lok/workflows/own.toml", "name = 'own'\n[[steps]]\nname = 's'\nshell = '{{ nope }}'\n");
    project.wave("w", "mode = 'loop'\nworkflow = 'own'\n").commit();

    assertThat(text("waves/w", "#content")).contains("broken", "own.toml:4");
  }

  @Test
  void aViewDoesNotAskTheRemote() {
    project.wave("w", "mode = 'loop'\ndeliver = 'push'\n", "a").commit().trust();
    lok.sh("git remote add origin \"$BOX/missing.git\"").exits(0);

    assertThat(text("waves/w", "#next")).contains("for item 1");
    assertThat(text("waves/w/run", "#first")).contains("item 1");
    assertThat(web().post("waves/w/stop").ok().select("#messages").text())
        .contains("stopped on this machine only");
  }

  @Test
  void aRunOutlivesItsRequestAndAStopEndsIt() throws Exception {
    project.wave("w", "", "a").commit();
    lok.file("../gate", "");

    Document started = run(shown()).ok();
    lok.awaitFile("../called");
    String state = text("waves/w", ".heading");
    Document stopped = web().post("waves/w/stop").ok();
    awaitTheWave();

    assertThat(started.select("#messages").text()).contains("Started run", "lok wave run w");
    assertThat(state).contains("It is working on item 1");
    assertThat(stopped.select("#messages").text()).contains("Ended run", "lok wave stop w");
    assertThat(stopped.select("#turns .badge").eachText()).containsExactly("stopped");
    assertThat(web().post("waves/w/start").ok().select("#messages").text())
        .contains("goes on at the next tick", "lok wave start w");
  }

  @Test
  void aWaveThatChangedSinceItWasShownIsRefused() {
    project.wave("w", "", "a").commit();
    String shown = shown();
    project.wave("w", "deliver = 'push'\n");

    assertThat(run(shown).hasStatus(400).text()).contains("has changed since it was shown");
    assertThat(lok.path("../called")).doesNotExist();
  }

  @Test
  void aLoopEndsWhenItsWorkflowChanges() throws Exception {
    String step =
        "touch \"$BOX/called\"; while [ -e \"$BOX/gate\" ]; do sleep 0.05; done; echo {{ arg.task }} >made";
    lok.file("../gate", "")
        .file(
            ".lok/workflows/own.toml",
            "name = 'own'\n[[steps]]\nname = 's'\nshell = '" + step + "'\n");
    project.wave("w", "mode = 'loop'\nworkflow = 'own'\n", "a", "b").commit();
    assertThat(text("waves/w/run", "#content")).contains(step);

    run(shown()).ok();
    lok.awaitFile("../called");
    lok.sh("echo '# new' >>.lok/workflows/own.toml; rm ../gate").exits(0);
    awaitTheWave();

    assertThat(text("waves/w", "#branches li")).isEqualTo("lok/w/1");
    assertThat(lok.run("wave", "show", "w", "--json").out()).contains("changed since it was shown");
  }

  @Test
  void aProjectThatNeedsTrustIsRefused() {
    lok.file("lok.toml", "[backends.a]\ncommand = 'sh'\n");
    project.wave("w", "", "a").commit();

    assertThat(run(shown()).hasStatus(400).text()).contains("not trusted", "run lok trust");
  }

  @Test
  void nothingToDoIsSaid() {
    project.wave("w", "").commit();

    assertThat(run(shown()).ok().select("#messages").text())
        .contains("No turn started: its backlog on main is empty");
  }

  @Test
  void aRepositoryWithNoCommitIsNamedAsTheCause() {
    project.wave("w", "");

    assertThat(lok.run("wave", "run", "w").exits(2).err()).contains("has no commit");
    assertThat(text("waves", "#wave-w")).contains("has no commit");
  }

  @Test
  void onlyAWebAddressBecomesALink() {
    assertThat(TurnTable.link("https://example.com/pull/1")).isNotNull();
    assertThat(TurnTable.link("javascript:alert(1)")).isNull();
  }

  private String text(String address, String selector) {
    return web().get(address).ok().select(selector).text();
  }

  private String shown() {
    return web().get("waves/w/run").ok().select("[name=shown]").val();
  }

  private WebClient.Reply run(String shown) {
    return web().post("waves/w/run", "shown", shown);
  }

  private void awaitTheWave() {
    LocalWaveFiles.of(lok.environment().directories(), lok.path("."), "w")
        .lock(Duration.ofSeconds(60))
        .orElseThrow()
        .close();
  }
}
