package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Sha256;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.Ending;
import java.net.URL;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForgeTest extends ReviewScenario {
  private static final String URL = "https://github.com/o/r/pull/7";
  private static final String DIFF =
      "diff --git a/far.py b/far.py\n--- a/far.py\n+++ b/far.py\n@@ -4,1 +4,1 @@\n-old()\n+risky(call)\n";
  private static final Json FAR = finding("far.py", 1, "critical", "Ask @octocat", "risky(call)");

  /// Each CLI notes its words and its input, and answers from the first file that its words start
  /// with.
  @BeforeEach
  void forges() {
    for (String program : List.of("gh", "glab")) {
      lok.tool(
          program,
          """
          echo "$*" >>"$BOX/calls"; cat >>"$BOX/bodies"
          for reply in "$BOX"/replies/*; do
            case "$*" in "$(head -n 1 "$reply")"*) exec tail -n +2 "$reply";; esac
          done
          echo "no such thing" >&2; exit 1
          """);
    }
    lok.sh("git remote add origin git@github.com:o/r.git").exits(0);
    reply(
        "pr view",
        "{\"title\": \"Add risk\", \"body\": \"\", \"url\": \"" + URL + "\", \"comments\": []}");
    reply("pr diff", DIFF);
    reply("pr comment", "");
  }

  @ParameterizedTest
  @CsvSource({
    "7, pr diff 7 --color",
    "x/y#7, pr diff 7 --repo x/y",
    "https://git.example.com/x/y/pull/7/files, pr diff 7 --repo git.example.com/x/y"
  })
  void aPullRequestIsGroundedInItsDiffAndNothingIsPosted(String name, String call) {
    assertThat(
            listed(
                lok.replying("a", answer(FAR)).run("pr", name, "--json").exits(0),
                "findings",
                "line",
                "grounded"))
        .containsExactly("4 true");
    assertThat(lok.prompts("a").getFirst()).contains("Add risk");
    assertThat(lok.read("../calls")).contains(call).doesNotContain("pr comment");
  }

  @Test
  void aSecondRunUpdatesLoksOwnCommentAndNobodyIsMentioned() {
    lok.replying("a", answer(FAR)).run("run", "review-pr", "7").exits(0);
    String body = lok.read("../bodies");
    assertThat(body).contains("Ask @\u200Boctocat").doesNotContain("@octocat");
    assertThat(lok.read("../calls")).contains("pr comment 7 --body-file -");
    Json comments =
        new Json.Arr(
            List.of(comment(1, body, true), comment(2, body, false), comment(3, "Thanks", true)));
    reply("pr view", JsonText.compact(Json.object().with("url", URL).with("comments", comments)));
    assertThat(lok.file("../calls", "").run("pr", "7", "--comment").exits(1).err())
        .contains("`gh api repos/o/r/issues/comments/1` failed");
    reply("api", "{}");
    assertThat(lok.run("runs", "resume").exits(0).out()).contains("Updated the comment on " + URL);
    assertThat(lok.read("../calls"))
        .contains("--method PATCH --input -")
        .doesNotContain("pr comment");
    assertThat(lok.prompts("a")).hasSize(2);
  }

  @Test
  void aReportFitsTheLimitAndGivesNoCommand() {
    lok.replying("a", "/close\n&#64;all\n" + "@x 😀\n".repeat(30_000)).run("ask", "q").exits(0);
    lok.run("report", "--pr", "7").prints("Commented on " + URL);
    assertThat(lok.read("../bodies"))
        .hasSizeBetween(60_000, 65_536)
        .doesNotContain("\n/close", "@x", "&#64;all")
        .contains("\n```\n\n*The rest does not fit");
  }

  @Test
  void issuesAreFiledOnlyWithConsentAndOnlyOnce() {
    reply("issue list", "[]");
    reply("issue create", "https://github.com/o/r/issues/9");
    lok.replying(
        "a", answer(division(), finding("ghost.py", 1, "critical", "Invented", "nothing here")));
    assertThat(lok.run("hunt", "--issues").exits(4).says("would file 1 issue", "--yes").out())
        .contains("Division by zero");
    assertThat(lok.read("../calls")).doesNotContain("create");
    assertThat(lok.run("runs", "resume", "-y").exits(0).out())
        .contains("Filed 1 issue.\nhttps://github.com/o/r/issues/9");
    assertThat(lok.read("../calls"))
        .containsOnlyOnce("issue create --title Division by zero on an empty list --body-file -");
    reply(
        "issue list",
        JsonText.compact(
            new Json.Arr(
                List.of(
                    Json.object().with("title", "Renamed").with("body", lok.read("../bodies"))))));
    assertThat(lok.run("hunt", "--issues", "-y").exits(0).out())
        .contains("Filed 0 issues. Skipped 1");
    reply("issue list", "[]");
    lok.onTerminal()
        .stdin("n\n")
        .run("hunt", "--issues")
        .exits(0)
        .says("Return early", "File 1 issue?");
    assertThat(lok.read("../calls")).containsOnlyOnce("issue create");
  }

  @Test
  void fixSendsTheIssueAndTheCodeAndPostsOnlyWhenTold() {
    reply(
        "issue view",
        "{\"title\": \"Crash in a.py\", \"body\": \"On []\", \"url\": \"u\", \"comments\": [{\"body\": \"Me too\"}]}");
    reply("issue comment", "");
    lok.replying("a", "Guard it.").run("fix", "#3").prints("Guard it.");
    assertThat(lok.prompts("a").getFirst()).contains("Crash in a.py", "Me too", LINE);
    assertThat(lok.read("../bodies")).isEmpty();
    lok.run("run", "fix", "3").prints("Guard it.\n\nCommented on u");
    lok.run("fix", "x/y#3").exits(0);
    assertThat(lok.prompts("a").getLast()).doesNotContain(LINE);
  }

  @Test
  void ciReadsTheEndOfEachFailedLog() {
    reply(
        "pr view",
        """
        {"statusCheckRollup": [{"name": "ok", "conclusion": "SUCCESS"}, {"name": "slow", "conclusion": ""},
          {"name": "test", "conclusion": "FAILURE", "detailsUrl": "https://github.com/o/r/actions/runs/1/job/22"},
          {"context": "outside", "state": "ERROR", "targetUrl": "https://ci.example.com/1"}]}""");
    reply(
        "run view --job 22 --log-failed",
        "test\tRun\t2026-01-01T00:00:00.0Z noise noise\n".repeat(9000) + "AssertionError");
    assertThat(lok.replying("a", "A typo.").run("ci", "7").exits(0).out())
        .contains(
            "2 of 4 checks failed, with 1 still running.",
            "### test\n\nA typo.",
            "Not read of test: the first",
            "Not read of outside");
    assertThat(lok.prompts("a"))
        .singleElement()
        .asString()
        .contains("\nnoise noise\nAssertionError");
    reply("pr view", "{\"statusCheckRollup\": [{\"name\": \"ok\", \"conclusion\": \"SUCCESS\"}]}");
    assertThat(lok.run("ci", "7").exits(0).out()).startsWith("0 of 1 check failed.");
    assertThat(lok.prompts("a")).hasSize(1);
  }

  @Test
  void gitLabIsChosenByTheRemoteAndGetsTheSame() {
    lok.sh("git remote set-url origin https://gitlab.example.com/g/github.git").exits(0);
    String mr = "api projects/:id/merge_requests/7";
    reply(
        mr + "/diffs",
        "[{\"old_path\": \"far.py\", \"new_path\": \"far.py\", \"diff\": \"@@ -4 +4 @@\\n-old()\\n+risky(call)\\n\"}]"
            + "[{\"old_path\": \"huge\", \"new_path\": \"huge\", \"diff\": \"\", \"too_large\": true}]");
    reply(
        mr + "/notes?",
        "[{\"id\": 5, \"body\": \"<!-- lok:review-pr-comment -->\\nold\", \"author\": {\"id\": 1}}]");
    reply(mr + "/notes/5 --method PUT", "{}");
    reply("api user", "{\"id\": 1}");
    reply(
        "api projects/4/pipelines/8/jobs",
        "[{\"id\": 9, \"name\": \"rspec\", \"status\": \"failed\"}]");
    reply("api projects/4/jobs/9/trace", "boom");
    reply("api projects/:id/issues?", "[]");
    reply("api projects/:id/issues --method POST", "{\"web_url\": \"new\"}");
    lok.file(
        "../replies/zz",
        mr
            + "\n{\"title\": \"t\", \"web_url\": \"w\", \"head_pipeline\": {\"id\": 8, \"project_id\": 4}}");
    Ending ending =
        lok.replying("a", answer(FAR, division())).run("pr", "7", "--comment", "--json").exits(0);
    assertThat(listed(ending, "findings", "line", "grounded")).contains("4 true");
    assertThat(listed(ending, "unreviewed", "file")).containsExactly("huge");
    assertThat(ending.step("comment").get("output").string()).isEqualTo("Updated the comment on w");
    lok.run("ci", "7").exits(0);
    assertThat(lok.prompts("a").getLast()).contains("boom");
    assertThat(lok.run("hunt", "--issues", "-y").exits(0).out()).contains("Filed 1 issue.\nnew");
    assertThat(lok.read("../bodies")).contains("\"title\":\"Division by zero on an empty list\"");
  }

  @Test
  void aForgeThatIsUnclearOrMissingIsRefusedBeforeAnyCall() {
    lok.replying("a", NOTHING).sh("git remote remove origin").exits(0);
    lok.run("hunt", "--issues").exits(2).says("--issue-backend");
    lok.sh("rm ../bin/glab").exits(0);
    lok.run("pr", "7", "--issue-backend", "gitlab").exits(2).says("`glab`");
    assertThat(lok.prompts("a")).isEmpty();
  }

  private void reply(String start, String text) {
    lok.file("../replies/" + Sha256.hex(start), start + "\n" + text);
  }

  private static Json comment(int id, String body, boolean own) {
    return Json.object()
        .with("url", URL + "#issuecomment-" + id)
        .with("body", body)
        .with("viewerDidAuthor", own);
  }
}
