package dev.lok.web.runs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.process.Terminals;
import dev.lok.scenario.RunningCommand;
import dev.lok.scenario.WebClient;
import dev.lok.scenario.WebTest;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;

class RunActionsTest extends WebTest {
  private String latest() {
    return "runs/" + lok.run("runs", "list", "--json").json().get("runs").get(0).get("id").string();
  }

  private Document view() {
    return web().get(latest()).ok();
  }

  private WebClient.Reply answer(Document shown, String answer) {
    return web()
        .post(
            latest() + "/answer",
            "step",
            shown.select("[name=step]").val(),
            "question",
            shown.select("[name=question]").val(),
            "answer",
            answer);
  }

  @Test
  void anAnswerResumesTheRunAndCountsOnlyOnce() {
    run("steps = [{ name = 'q', type = 'input', prompt = 'Name?' }]").exits(4);
    Document asked = view();

    assertThat(answer(asked, "@a=b\r\n--yes").ok().text()).contains("Answered", "--answer");
    assertThat(lok.run("runs", "wait").exits(0).out()).endsWith("\n@a=b\n--yes\n");
    assertThat(answer(asked, "again").hasStatus(400).text()).contains("no longer paused");
    assertThat(web().post(latest() + "/resume").hasStatus(400).text()).contains("has finished");
  }

  @Test
  void anApprovalCountsOnlyForTheEditsThatWereShown() {
    lok.file("f", "one\n")
        .backend(
            "m",
            """
            printf '{"file": "f", "old": "%s", "new": "%s"}' "$(cat f)" "$(cat f)more"
            """);
    run(
            """
            steps = [{ name = 'a', prompt = 'A', apply_edits = true },
                     { name = 'b', prompt = 'B', apply_edits = true, depends_on = ['a'] }]
            """,
            "--confirm-edits")
        .exits(4);
    Document first = view();
    assertThat(first.select(".run-question ins").text()).contains("onemore");

    answer(first, "yes").ok();
    lok.run("runs", "wait").exits(4);
    assertThat(lok.read("f")).isEqualTo("onemore\n");

    answer(first, "yes").hasStatus(400);
    answer(view(), "no").ok();
    lok.run("runs", "wait").exits(1).says("you declined");
    assertThat(lok.read("f")).isEqualTo("onemore\n");
  }

  @Test
  void issuesAreShownBeforeTheyAreFiled() {
    lok.file("limit.py", "LIMIT = 9\n")
        .replying(
            "m",
            """
            {"findings": [{"file": "limit.py", "line": 1, "severity": "important",
            "title": "Too low", "detail": "It must be 10.", "quote": "LIMIT = 9"}]}""")
        .tool(
            "gh",
            "case $2 in create) echo \"$@\" >>\"$BOX/filed\"; echo filed ;; *) echo '[]' ;; esac")
        .sh(
            "git init -q && git remote add origin https://github.com/o/r.git && git add . && git commit -qm start")
        .exits(0);
    lok.run("hunt", "--issues").exits(4);
    Document asked = view();
    assertThat(asked.select(".run-question").text()).contains("Too low", "It must be 10.");
    assertThat(lok.path("../filed")).doesNotExist();

    answer(asked, "yes").ok();
    lok.run("runs", "wait").exits(0);
    assertThat(lok.read("../filed")).contains("Too low");
    assertThat(view().select("#findings").attr("href")).startsWith("findings/");
  }

  @Test
  void aBudgetIsRaisedOnlyByTheUserAndABadLimitIsShown() {
    lok.replying("m", "fine");
    run(
            "steps = [{ name = 'a', prompt = 'A' }, { name = 'b', prompt = 'B', depends_on = ['a'] }]",
            "--max-calls",
            "1")
        .exits(4);
    assertThat(view().select("#problems").text()).contains("budget");

    assertThat(web().post(latest() + "/resume", "max-calls", "many").hasStatus(400).text())
        .contains("--max-calls");
    web().post(latest() + "/resume", "max-calls", "2").ok();
    lok.run("runs", "wait").exits(0);
  }

  @Test
  void anErrorThatKeepsTheRunFromStartingIsShown() {
    run("steps = [{ name = 's', run = 'exit 1' }]").exits(1);
    lok.workflow("steps = [{ name = 's', rnu = 'true' }]");

    assertThat(web().post(latest() + "/resume").hasStatus(400).text()).contains("w.toml:1", "rnu");
  }

  @Test
  void thePageGivesNoTrustThatTheRunOnceHad() {
    lok.tool("own", "touch called; exit 1")
        .file("lok.toml", "[backends.own]\ncommand = 'own'\nmax_retries = 0\n");
    lok.run("--trust", "ask", "-b", "own", "Go").exits(1);
    lok.sh("rm called").exits(0);

    assertThat(web().post(latest() + "/resume").hasStatus(400).text()).contains("trust");
    assertThat(lok.path("called")).doesNotExist();
  }

  @Test
  void aRunThatAsksAtATerminalSaysSo() throws Exception {
    lok.workflow("steps = [{ name = 'q', type = 'input', prompt = 'Name?' }]");
    try (var asking = RunningCommand.onTerminal(lok, new Terminals.Size(80, 24), "run", "w.toml")) {
      asking.await(() -> asking.err().contains("Name?"));
      asking.await(() -> view().text().contains("waits for the answer where it was started"));

      answer(view(), "me").hasStatus(400);
      asking.type("you");
      asking.finish().exits(0);
      assertThat(view().select(".run-question")).isEmpty();
    }
  }
}
