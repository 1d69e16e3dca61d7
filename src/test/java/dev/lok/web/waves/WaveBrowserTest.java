package dev.lok.web.waves;

import dev.lok.scenario.BrowserTest;
import org.junit.jupiter.api.Test;

class WaveBrowserTest extends BrowserTest {
  @Test
  void theListFollowsAnotherProcessAndKeepsTextAsText() throws Exception {
    WaveProject project =
        WaveProject.in(lok)
            .wave(
                "chores",
                "mode = 'loop'\nmax_open = 2\nmax_calls_per_day = 8\n",
                "Fix the typos",
                AWKWARD,
                "Drop the old flag")
            .wave(
                "docs",
                "mode = 'cron'\ncron = '0 6 * * 1-5'\nargs = { task = 'Correct one page' }\n")
            .commit()
            .trust()
            .wave("wrong", "mode = '''" + AWKWARD + "'''\n");

    open("waves").shows("#wave-chores", "no turn yet");
    project.run("chores");
    browser.shows("#wave-chores", "at a limit").checkView("waves");
    browser.press("chores").shows("#backlog", "<img src=x").checkView("wave");
    open("waves/chores/backlog").checkView("wave-backlog");
    open("waves/wrong").checkView("wave-broken");
  }

  @Test
  void aWaveIsRunStoppedAndStartedAgain() {
    WaveProject.in(lok).wave("w", "# " + AWKWARD + "\n", AWKWARD).commit().trust();
    lok.file("../gate", "");

    open("waves/w").press("Run…").shows("pre", AWKWARD).checkView("wave-run");
    browser.press("Run now").shows("#next", "working on item 1");
    browser.press("Stop").shows("#messages", "lok wave stop w").shows("#turns", "stopped");
    browser.press("Start again").shows("#messages", "lok wave start w").shows(".heading", "idle");
  }
}
