package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/// The stand-ins refuse what gh 2.102 and glab 1.91 refuse, in the same words.
class ForgeClisTest extends ReviewScenario {
  private static final String GITHUB = "https://git.example.com:8443/o/r/pull/7";
  private static final String GITLAB = "https://git.example.com:8443/o/r/-/merge_requests/7";
  private static final String RUN_TWICE =
      """
      *statusCheckRollup) echo '{"statusCheckRollup": [
        {"name": "unit", "workflowName": "ci", "conclusion": "SUCCESS", "startedAt": "2026-01-01T02:00:00Z"},
        {"name": "unit", "workflowName": "ci", "conclusion": "FAILURE", "startedAt": "2026-01-01T01:00:00Z"},
        {"name": "unit", "workflowName": "nightly", "conclusion": "CANCELLED"}]}';;
      """;

  @BeforeEach
  void aModel() {
    lok.replying("a", NOTHING);
  }

  @Test
  void aDiffWithAnEscapeCharacterIsReviewedAndItsCommentReplacedOnAPort() {
    gh(
        """
        "pr view"*) echo '{"url": "u", "comments": [{"viewerDidAuthor": true,
          "body": "<!-- lok:review-pr-comment -->", "url": "PULL#issuecomment-3"}]}';;
        "pr diff"*) escapes "$@"
          printf 'diff --git a/r b/r\\n--- a/r\\n+++ b/r\\n@@ -1 +1 @@\\n-x\\n+\\033[31mspoon\\n';;
        "api repos/o/r/issues/comments/3 --method PATCH"*) ;;
        """);
    assertThat(lok.run("pr", GITHUB, "--comment").exits(0).out()).contains("Updated the comment");
    assertThat(lok.prompts("a").getFirst()).contains("+\033[31mspoon");
  }

  @Test
  void ghSaysWhichRunsOfACheckCount() {
    gh(
        RUN_TWICE
            + """
            "pr checks"*) echo '[{"name": "unit", "state": "SUCCESS"}, {"name": "unit", "state": "FAILURE"},
              {"name": "old", "state": "STALE"}, {"name": "unit", "state": "CANCELLED"}]';;
            """);
    assertThat(ci(GITHUB))
        .startsWith("1 of 4 checks failed, with 1 still running and 1 cancelled.");
    gh(RUN_TWICE);
    lok.run("ci", GITHUB).exits(1).says("`gh pr checks` failed");
  }

  @Test
  void withAnOlderGhTheLatestRunCounts() {
    gh(
        RUN_TWICE
            + """
            "pr checks"*) printf 'unknown flag: --json\\n\\nUsage:  gh pr checks\\n1\\n2\\n3\\n4\\n' >&2; exit 1;;
            """);
    assertThat(ci(GITHUB)).startsWith("0 of 2 checks failed, with 1 cancelled.");
    assertThat(lok.prompts("a")).isEmpty();
  }

  @Test
  void aFailedJobIsReadWhileOthersRunAndItsLinkChoosesNoHost() {
    gh(
        """
        *statusCheckRollup) echo '{"statusCheckRollup": [{"name": "slow", "conclusion": ""},
          {"name": "unit", "conclusion": "FAILURE", "detailsUrl": "https://other.test/x/y/actions/runs/5/job/1"},
          {"name": "gone", "conclusion": "FAILURE", "detailsUrl": "https://other.test/x/y/actions/runs/5/job/2"}]}';;
        "pr view"*) echo '{"url": "PULL"}';;
        "run view"*) echo 'run 5 is still in progress' >&2; exit 1;;
        "api repos/o/r/actions/jobs/1/logs"*) escapes "$@"
          printf '2026-01-01T00:00:00.0Z %b\\n' '\\033[31m3 spoons\\033[0m' '##[error]exit 1' cleanup;;
        """);
    assertThat(ci(GITHUB))
        .contains("2 of 3 checks failed, with 1 still running.", "Not read of gone", "404");
    assertThat(lok.prompts("a").getFirst()).contains("<log>\n3 spoons\n##[error]exit 1\n</log>");
  }

  @Test
  void pipelinesAreFollowedToAnyDepthAndIntoOtherProjects() {
    glab(
        """
        */7/bridges*) echo '[{"name": "service", "status": "success", "downstream_pipeline": {"id": 8, "status": "failed"}}]';;
        */8/trigger_jobs*) echo '[{"name": "db", "status": "failed", "downstream_pipeline": {"id": 9, "project_id": 2, "status": "failed"}}]';;
        */8/bridges*) exit 1;;
        *projects/2/pipelines/9/jobs*) echo '[{"id": 3, "name": "unit", "status": "failed"}][{"status": "scheduled"}, {"status": "canceled"}]';;
        *projects/2/jobs/3/trace) printf 'section_start:1:step\\r\\033[0K\\033]8;;u\\a3 spoons\\033[0;m';;
        *per_page*) echo '[]';;
        """);
    assertThat(ci(GITLAB))
        .contains(
            "1 of 3 checks failed, with 1 still running and 1 cancelled.",
            "### service / db / unit")
        .doesNotContain("Not read");
    assertThat(lok.prompts("a").getFirst()).contains("<log>\n3 spoons\n</log>");
  }

  @Test
  void aTriggerJobFailsEvenIfItsPipelineIsMissingOrClosed() {
    glab(
        """
        */7/jobs*) echo '[]';;
        */7/bridges*) echo '[{"name": "a", "status": "failed", "failure_reason": "downstream_pipeline_creation_failed"},
          {"name": "b", "status": "success", "downstream_pipeline": {"id": 8, "status": "failed"}}]';;
        """);
    assertThat(ci(GITLAB))
        .contains(
            "2 of 2 checks failed.", "downstream_pipeline_creation_failed", "Not read of b", "404");
  }

  @Test
  void aFailedPipelineWithNoFailedJobIsAFailure() {
    glab("*/7/jobs*) echo '[]';;");
    assertThat(ci(GITLAB)).contains("1 of 1 check failed.", "Not read of trigger jobs");
    assertThat(lok.prompts("a").getFirst()).contains("jobs config should contain a job");
  }

  private String ci(String pullRequest) {
    return lok.run("ci", pullRequest).exits(0).out();
  }

  private void gh(String cases) {
    standIn("gh", "GH_HOST", cases.replace("PULL", GITHUB));
  }

  private void glab(String cases) {
    standIn(
        "glab",
        "GITLAB_HOST",
        """
        */merge_requests/7) echo '{"head_pipeline": {"id": 7, "project_id": 1, "status": "failed",
          "yaml_errors": "jobs config should contain a job"}}';;
        """
            + cases);
  }

  private void standIn(String program, String hostVariable, String cases) {
    lok.tool(
        program,
        """
        fail() { echo "$1" >&2; exit 1; }
        escapes() {
          case "$*" in *--allow-escape-sequences) ;; *)
            fail 'it contains terminal escape sequences; pass --allow-escape-sequences to output it anyway';;
          esac
        }
        case "$*" in *--hostname*:*) fail 'invalid hostname';; esac
        [ "$1" != api ] || [ "$%s" = git.example.com:8443 ] || fail 'another host'
        case "$*" in
        %s
        *) fail '404 Not Found';;
        esac
        """
            .formatted(hostVariable, cases));
  }
}
