package dev.lok.web.runs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.WebTest;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunListViewTest extends WebTest {
  private List<String> listed(String query) {
    return web().get("runs" + query).ok().select("tbody th a").eachText();
  }

  @Test
  void anEmptyListSaysWhatToRunFirst() {
    assertThat(web().get("runs").ok().select(".empty").text()).contains("lok run tour");
  }

  @Test
  void runsAreNamedByTheirQuestionOrTaskAndCanBeFiltered() {
    lok.replying("a", "fine")
        .file(
            "job.toml", "[args.task]\nrequired = true\n[[steps]]\nname = 's'\nshell = 'exit 1'\n");
    lok.run("ask", "-b", "a", AWKWARD);
    lok.run("run", "job.toml", "--", "Mend the Über parser");

    assertThat(listed("")).containsExactly("Mend the Über parser", AWKWARD);
    assertThat(listed("?q=%C3%BCber+mend")).containsExactly("Mend the Über parser");
    assertThat(listed("?status=ok")).containsExactly(AWKWARD);
    assertThat(web().get("runs?status=paused").ok().text()).contains("No run matches");
  }

  @Test
  void runsOfOtherProjectsAreListedOnlyOnRequest() {
    lok.replying("a", "fine").file("../other/.git/HEAD", "");
    lok.run("-C", "../other", "ask", "-b", "a", "Elsewhere?");

    assertThat(listed("")).isEmpty();
    assertThat(listed("?all=1")).containsExactly("Elsewhere?");
  }

  @Test
  void aKeyInAQuestionIsHidden() {
    lok.replying("a", "fine").env("SOME_API_KEY", "sk-0123456789abcdefghij");
    lok.run("ask", "-b", "a", "Is sk-0123456789abcdefghij good?");

    assertThat(listed("")).containsExactly("Is *** good?");
  }
}
