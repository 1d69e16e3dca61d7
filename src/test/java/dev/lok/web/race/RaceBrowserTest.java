package dev.lok.web.race;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.BrowserTest;
import dev.lok.scenario.RunningCommand;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RaceBrowserTest extends BrowserTest {
  @BeforeEach
  void project() {
    RaceProject.create(lok);
  }

  @Test
  void picksAnAttemptAndShowsAwkwardTextAsText() {
    lok.file("../awkward", AWKWARD + "\n").backend("odd", "cat \"$BOX/awkward\" >f; cat f");

    open(RaceProject.race(lok, "short,long,odd", 0))
        .shows(".race-summary", AWKWARD)
        .shows(".race-output", AWKWARD)
        .shows(".diff ins", AWKWARD)
        .checkView("race")
        .press("Pick long")
        .shows("#outcome", "You picked long")
        .press("Pick odd…")
        .shows(".race-doubt", "failed its tests")
        .press("Apply it anyway")
        .shows("#outcome", "You picked odd")
        .press("odd")
        .shows(".race-alone", "Applied")
        .checkView("attempt");

    assertThat(lok.read("f")).isEqualTo(AWKWARD + "\n");
    assertThat(browser.script("return document.querySelector('main img, main script')")).isNull();
  }

  @Test
  void followsARaceThatAnotherCommandRuns() throws Exception {
    lok.backend(
            "slow",
            "echo 'x = 22' >f; seq 5 >more; touch \"$BOX/began\"\n"
                + "until [ -f \"$BOX/go\" ]; do sleep 0.05; done")
        .workflow(RaceProject.STEP + "backend = 'slow,short'");
    try (var run = RunningCommand.piped(lok, "run", "w.toml")) {
      lok.awaitFile("../began");
      open(RaceProject.address(lok))
          .shows("#outcome", "1 of 2 finished")
          .shows(".diff ins", "x = 22")
          .checkView("race-live");
      assertThat(browser.texts("form")).isEmpty();

      lok.file("../go", "");

      browser.shows("#outcome", "short won").shows("form", "Pick slow");
      run.finish().exits(0);
    }
  }
}
