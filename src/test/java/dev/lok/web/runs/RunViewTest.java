package dev.lok.web.runs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.WebTest;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;

class RunViewTest extends WebTest {
  private String latest() {
    return "runs/" + lok.run("runs", "list", "--json").json().get("runs").get(0).get("id").string();
  }

  private Document view() {
    return web().get(latest()).ok();
  }

  private Document follow(Document page, String text) {
    return web().get(page.selectFirst("a:containsOwn(" + text + ")").attr("href")).ok();
  }

  @Test
  void workIsNamedByItsTaskAndLinksToItsAttempts() {
    lok.backend("a", "echo x >>f; echo Done.").file("f", "");
    lok.run("do", "-b", "a", "--verify", "true", "Add an x").exits(0);
    assertThat(view().select("h1").text()).isEqualTo("Add an x");
    assertThat(web().get(view().select("a[href$=/race]").attr("href")).ok().select("h1").text())
        .isEqualTo("Add an x");
  }

  @Test
  void aResultTooLargeToReadIsNamed() {
    String id = run("steps = [{ name = 'a', run = 'yes | head -c 3000000' }]", "--detach").out();
    lok.run("runs", "wait", id.strip()).exits(0);
    assertThat(view().select("#messages").text()).contains("over 8 MB", "lok runs wait");
  }

  @Test
  void answersAreMarkdownAndScriptsAreNotInThePageAndInTheReport() {
    lok.replying("a", "**bold**").replying("b", AWKWARD);
    run("steps = [{ name = 'ask', backend = 'a,b', prompt = 'Why?' }, { name = 'sh', run = 'echo \"**raw**\"', depends_on = ['ask'] }]")
        .exits(0);

    Document report = Jsoup.parse(lok.run("report", "--html").exits(0).out());
    for (Document page : new Document[] {view(), report}) {
      assertThat(page.select(".run-answer .markdown strong").eachText()).contains("bold");
      assertThat(page.select(".run-step pre").eachText()).contains("Why?", "**raw**");
      assertThat(page.select("main script, main img")).isEmpty();
      assertThat(page.select(".run-graph path")).hasSize(1);
      assertThat(page.select(".run-timeline a").eachText()).containsExactly("ask", "sh");
    }
    assertThat(report.select("script, link")).isEmpty();
    assertThat(report.select("style").html()).contains(".run-graph", "\"Segoe UI\"");
  }

  @Test
  void aJsonAnswerIsShownAsFieldsListsAndTables() {
    lok.replying(
        "a",
        """
        ```json
        {"verdict": {"ok": true, "why": null}, "tags": ["x", ["y", "z"]],
         "bugs": [{"file": "f", "at": {"line": 3}}, {"file": "g"}]}
        ```""");
    lok.run("ask", "-b", "a", "Go").exits(0);

    var answer = view().select(".run-answer");
    assertThat(answer.select("dt").eachText())
        .containsExactly("verdict › ok", "verdict › why", "tags");
    assertThat(answer.select("dd").eachText()).containsExactly("true", "none", "x y, z");
    assertThat(answer.select("tr").eachText()).containsExactly("file at", "f line: 3", "g");
  }

  @Test
  void aLongOutputIsCutAndCanBeReadWholeInParts() {
    run("steps = [{ name = 'count', run = 'seq 30000' }]").exits(0);

    Document page = view();
    assertThat(page.text()).doesNotContain("29999");
    Document part = web().get(page.select(".run-step a[href*=text]").attr("href")).ok();
    var whole = new StringBuilder(part.selectFirst("#output pre").wholeText());
    while (!part.select("a[rel=next]").isEmpty()) {
      part = follow(part, "Next");
      whole.append(part.selectFirst("#output pre").wholeText());
    }
    assertThat(whole.toString().lines()).hasSize(30000).endsWith("30000");
    assertThat(follow(page, "Show the whole text").text()).contains("29999");
    assertThat(web().get(latest() + "/text?step=count").ok().text()).contains("29999");
    assertThat(lok.run("report", "--html").out()).contains("29999");
  }

  @Test
  void manyStepsArePagedAndAStepHasAllItsWorkAtItsOwnAddress() {
    var steps =
        new StringBuilder(
            "[[steps]]\nname = 'each'\nfor_each = '[1,2,3,4,5,6,7,8]'\nrun = 'echo item{{ item }}'\n");
    for (int i = 0; i < 30; i++) {
      steps.append("[[steps]]\nname = 's").append(i).append("'\nrun = 'true'\n");
    }
    run(steps.toString()).exits(0);

    Document page = view();
    assertThat(page.select(".run-step")).hasSize(30);
    assertThat(follow(page, "Next").select(".run-step h2").eachText()).containsExactly("s29");
    assertThat(follow(page, "2 earlier results").select(".run-answers")).hasSize(8);
  }

  @Test
  void whatIsNotInTheRunIsRefused() {
    run("steps = [{ name = 's', run = 'true' }]").exits(0);

    assertThat(web().get("runs/zzz").hasStatus(400).text()).contains("there is no run");
    for (String view :
        new String[] {"step?name=x", "text?step=x", "text?work=99", "text?work=1)"}) {
      assertThat(web().get(latest() + "/" + view).hasStatus(400).text())
          .contains("this run has no");
    }
  }

  @Test
  void anEvaluationShowsItsChart() {
    lok.replying("blind", "{\"findings\": []}")
        .sh(
            """
            git init -q && echo 'LIMIT = 9' >limit.py && git add limit.py && git commit -qm Start &&
            echo 'LIMIT = 10' >limit.py && git commit -qam 'Fix the limit, which was off by one'""");
    lok.run("eval", "review", "-b", "blind", "-y").exits(0);

    assertThat(view().select("#scores tbody").text()).contains("blind", "0/1");
  }

  @Test
  void changedFilesAndTheBranchAreNamed() {
    lok.file("f", "bug\n")
        .replying("m", "{\"file\": \"f\", \"old\": \"bug\", \"new\": \"fix\"}")
        .workflow("steps = [{ name = 'fix', prompt = 'Go.', apply_edits = true }]")
        .sh("git init -q && git add . && git commit -qm start");
    lok.run("run", "w.toml", "--worktree").exits(0);
    assertThat(view().select("#changes dt").eachText()).contains("Branch", "Worktree");

    lok.run("run", "w.toml").exits(0);
    assertThat(view().select("#changes").text()).contains("Files f", "lok runs undo");
  }

  @Test
  void textAndToolsAreSeenAsTheyArriveWithoutAnyPartOfAKey() throws Exception {
    lok.env("SOME_API_KEY", "sk-0123456789abcdefghij")
        .file(
            "../start.jsonl",
            """
            {"type":"assistant","message":{"content":[{"type":"tool_use","id":"t","name":"Read","input":{"file_path":"notes.md"}}]}}
            {"type":"stream_event","event":{"type":"content_block_delta","delta":{"type":"text_delta","text":"So far sk-0123456789"}}}
            """)
        .tool("claude", "cat >/dev/null; cat \"$BOX/start.jsonl\"; touch begun; sleep 60");
    lok.run("ask", "-b", "claude", "--detach", "Go").exits(0);
    try {
      lok.awaitFile("begun");
      for (int i = 0; i < 200 && !view().select("#now").text().contains("So far"); i++) {
        Thread.sleep(100);
      }

      assertThat(view().select("#now").text())
          .contains("Read notes.md", "So far")
          .doesNotContain("sk-0");
      assertThat(web().post(latest() + "/stop").ok().text())
          .contains("Stopped the run", "cancelled");
      assertThat(view().select("#now")).isEmpty();
      assertThat(view().select(".run-step").text()).contains("Read notes.md");
    } finally {
      lok.run("runs", "stop");
    }
  }
}
