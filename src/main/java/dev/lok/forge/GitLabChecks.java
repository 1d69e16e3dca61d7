package dev.lok.forge;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.forge.Forge.Checks;
import dev.lok.forge.Forge.FailedCheck;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Reads the jobs of a GitLab pipeline, and of all pipelines that it triggers.
///
/// GitLab lists only the latest run of a job that was retried.
final class GitLabChecks {
  private final GitLab gitlab;
  private final String host;
  private final Set<Json> visited = new HashSet<>();
  private final List<FailedCheck> failed = new ArrayList<>();
  private final Map<String, String> unread = new LinkedHashMap<>();
  private int total;
  private int pending;
  private int cancelled;

  GitLabChecks(GitLab gitlab, String host) {
    this.gitlab = gitlab;
    this.host = host;
  }

  /// `pipeline` is JSON null if there is none. `project` is the API path of the merge request's
  /// project.
  Checks read(Json pipeline, String project) throws InterruptedException {
    if (!pipeline.isNull()) {
      addJobs(pipeline, project, "");
      // An error in `.gitlab-ci.yml` fails a pipeline that has no jobs at all.
      if (total == 0 || (failed.isEmpty() && hasFailed(pipeline))) {
        addWithoutLog("pipeline", pipeline, "GitLab lists no failed job of it");
      }
    }
    return new Checks(total, pending, cancelled, failed, unread);
  }

  /// Adds a pipeline's jobs. `prefix` names the trigger jobs that lead to it.
  private void addJobs(Json pipeline, String parentProject, String prefix)
      throws InterruptedException {
    if (!visited.add(pipeline.get("id"))) {
      return;
    }
    // A pipeline may belong to a fork, or to another project that a trigger job names.
    String project =
        pipeline.get("project_id").isNull()
            ? parentProject
            : "projects/" + pipeline.get("project_id").integer();
    String path = project + "/pipelines/" + pipeline.get("id").integer();
    for (Json job : gitlab.list(host, path + "/jobs?")) {
      count(job);
      if (hasFailed(job)) {
        failed.add(withLog(prefix + job.get("name").string(), project, job));
      }
    }
    try {
      for (Json trigger : triggerJobs(path)) {
        addTriggered(trigger, project, prefix + trigger.get("name").string());
      }
    } catch (DiagnosticException e) {
      unread.put(prefix + "trigger jobs", e.firstError().message());
    }
  }

  /// Lists the trigger jobs, which `/jobs` omits. GitLab 19.2 added the second route and deprecated
  /// the first.
  private List<Json> triggerJobs(String pipeline) throws InterruptedException {
    try {
      return gitlab.list(host, pipeline + "/bridges?");
    } catch (DiagnosticException e) {
      return gitlab.list(host, pipeline + "/trigger_jobs?");
    }
  }

  /// Adds the jobs of a triggered pipeline in place of the trigger job. The trigger job itself is
  /// added if it failed and none of them did.
  private void addTriggered(Json trigger, String project, String name) throws InterruptedException {
    Json pipeline = trigger.get("downstream_pipeline");
    int totalBefore = total;
    int failedBefore = failed.size();
    if (!pipeline.isNull()) {
      try {
        addJobs(pipeline, project, name + " / ");
      } catch (DiagnosticException e) {
        unread.put(name, e.firstError().message());
      }
    }
    // By default a trigger job passes as soon as its pipeline starts, so use the pipeline's state.
    Json outcome = pipeline.isNull() || hasFailed(trigger) ? trigger : pipeline;
    if (total == totalBefore || (hasFailed(outcome) && failed.size() == failedBefore)) {
      addWithoutLog(name, outcome, "a trigger job has no log");
    }
  }

  private void addWithoutLog(String name, Json job, String lack) {
    count(job);
    if (hasFailed(job)) {
      String errors = job.get("yaml_errors").string();
      String reason = job.get("failure_reason").string();
      failed.add(
          new FailedCheck(
              name,
              job.get("web_url").string(),
              errors,
              errors.isEmpty() ? lack + (reason.isEmpty() ? "" : " (" + reason + ")") : ""));
    }
  }

  private void count(Json job) {
    total++;
    switch (job.get("status").string()) {
      case "success", "failed", "skipped", "manual" -> {}
      case "canceled", "canceling" -> cancelled++;
      default -> pending++;
    }
  }

  private FailedCheck withLog(String name, String project, Json job) throws InterruptedException {
    String url = job.get("web_url").string();
    String path = project + "/jobs/" + job.get("id").integer() + "/trace";
    try {
      return FailedCheck.withLog(name, url, gitlab.glab().api(host, path).text());
    } catch (DiagnosticException e) {
      return new FailedCheck(name, url, "", e.firstError().message());
    }
  }

  private static boolean hasFailed(Json job) {
    return job.get("status").string().equals("failed");
  }
}
