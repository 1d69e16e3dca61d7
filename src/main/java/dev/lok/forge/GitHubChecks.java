package dev.lok.forge;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.forge.Forge.Checks;
import dev.lok.forge.Forge.FailedCheck;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads the checks of a GitHub pull request, and counts them as `gh pr checks` does.
record GitHubChecks(GitHub github, IssueRef pullRequest) {
  private static final Pattern JOB = Pattern.compile(".*/actions/runs/\\d+/jobs?/(\\d+).*");

  /// Matches a log line's timestamp, and the job and step that `gh run view` puts before it.
  private static final Pattern LINE_PREFIX =
      Pattern.compile("(?m)^(?:[^\t\n]*\t[^\t\n]*\t)?\uFEFF?\\d{4}-\\d\\d-\\d\\dT\\S+ ");

  private record Check(String name, String state, String url) {}

  Checks read() throws InterruptedException {
    List<Check> all = current();
    var failed = new ArrayList<FailedCheck>();
    int pending = 0;
    int cancelled = 0;
    for (Check check : all) {
      switch (check.state) {
        case "SUCCESS", "NEUTRAL", "SKIPPED" -> {}
        case "", "EXPECTED", "REQUESTED", "WAITING", "QUEUED", "PENDING", "IN_PROGRESS", "STALE" ->
            pending++;
        case "CANCELLED" -> cancelled++;
        default -> failed.add(withLog(check));
      }
    }
    return new Checks(all.size(), pending, cancelled, failed, Map.of());
  }

  /// Returns the latest run of each check. GitHub's rollup also contains the earlier runs.
  private List<Check> current() throws InterruptedException {
    List<Json> runs =
        github.view(pullRequest, "statusCheckRollup").get("statusCheckRollup").items();
    var latest = new LinkedHashMap<List<String>, Json>();
    for (Json run : runs) {
      latest.merge(
          List.of(
              run.get("name").string(),
              run.get("workflowName").string(),
              run.get("context").string()),
          run,
          (a, b) -> a.get("startedAt").string().compareTo(b.get("startedAt").string()) > 0 ? a : b);
    }
    if (latest.size() < runs.size()) {
      // Ask gh, because a run for a push does not replace one for the pull request and the rollup
      // does not name the event.
      try {
        return listedByGh();
      } catch (DiagnosticException e) {
        // An older gh has no `--json` for this command, so fall back to the latest run of any
        // event.
        if (!e.firstError().message().contains(ForgeCli.UNKNOWN_FLAG)) {
          throw e;
        }
      }
    }
    return latest.values().stream().map(GitHubChecks::fromRollup).toList();
  }

  private List<Check> listedByGh() throws InterruptedException {
    List<String> words = GitHub.words(pullRequest, "checks", "--json", "name,state,link");
    return github.gh().json(words, "").getFirst().items().stream()
        .map(
            each ->
                new Check(
                    each.get("name").string(),
                    each.get("state").string(),
                    each.get("link").string()))
        .toList();
  }

  /// Reads a rollup entry. A check run has the first field of each pair, and a commit status has
  /// the second.
  private static Check fromRollup(Json run) {
    return new Check(
        run.get("name").string() + run.get("context").string(),
        run.get("conclusion").string() + run.get("state").string(),
        run.get("detailsUrl").string() + run.get("targetUrl").string());
  }

  private FailedCheck withLog(Check check) throws InterruptedException {
    Matcher job = JOB.matcher(check.url);
    if (!job.matches()) {
      return new FailedCheck(
          check.name, check.url, "", "it is not a GitHub Actions job, so gh has no log");
    }
    try {
      String failedSteps = logOfFailedSteps(job.group(1));
      String log = failedSteps.isBlank() ? logOfJob(job.group(1)) : failedSteps;
      return FailedCheck.withLog(check.name, check.url, LINE_PREFIX.matcher(log).replaceAll(""));
    } catch (DiagnosticException e) {
      return new FailedCheck(check.name, check.url, "", e.firstError().message());
    }
  }

  /// Returns the log of the failed steps. It is empty if gh cannot provide it, as is the case until
  /// every job of the run has ended.
  private String logOfFailedSteps(String job) throws InterruptedException {
    var words = new ArrayList<>(List.of("run", "view", "--job", job, "--log-failed"));
    words.addAll(GitHub.repository(pullRequest));
    try {
      return github.gh().text(words);
    } catch (DiagnosticException e) {
      return "";
    }
  }

  /// Returns a job's log up to its last error. The clean-up output after that could be long enough
  /// to hide the error.
  private String logOfJob(String job) throws InterruptedException {
    // Take the host from the pull request, because whoever reports a check controls its link.
    String url = github.view(pullRequest, "url").get("url").string();
    IssueRef exact = url.isEmpty() ? pullRequest : IssueRef.parse(IssueRef.Kind.PR, url);
    String path = "repos/" + exact.repository() + "/actions/jobs/" + job + "/logs";
    String log = github.gh().api(exact.host(), path).text();
    int error = log.lastIndexOf("##[error]");
    int end = error < 0 ? -1 : log.indexOf('\n', error);
    return end < 0 ? log : log.substring(0, end);
  }
}
