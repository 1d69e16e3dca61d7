package dev.lok.web.runs;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.Checkpoint;
import dev.lok.eval.score.ScoreTable;
import dev.lok.journal.RunEntry;
import dev.lok.json.Json;
import dev.lok.web.page.Address;
import dev.lok.web.page.Request;
import dev.lok.worktree.AttemptStore;
import java.util.List;

/// What a run has left besides its output: changed files, a branch, attempts, findings and scores.
record RunProducts(Request request, OpenedRun opened) {
  private static final int MOST_FILES = 100;

  Json toJson() {
    RunEntry run = opened.run();
    Json result = run.isRunning() ? Json.NULL : opened.log().summary();
    if (opened.log().hasLargeResult()) {
      request.warn(
          Diagnostic.warning(
                  "the run's result is over 8 MB, so a branch or findings are not shown here")
              .help("`" + request.command("runs", "wait", run.id()) + "` prints the whole result"));
    }
    List<String> files =
        Checkpoint.of(run.id(), opened.environment().directories()).stream()
            .flatMap(edits -> edits.paths().stream())
            .distinct()
            .toList();
    boolean hasAttempts = !new AttemptStore(opened.environment()).of(run.id()).isEmpty();
    return Json.object()
        .with("files", Json.strings(files.stream().limit(MOST_FILES).toList()))
        .with("more_files", Math.max(0, files.size() - MOST_FILES))
        .with("undo", request.command("runs", "undo", run.id()))
        .with("delivery", delivery(result))
        .with("race", hasAttempts ? opened.address("race").text() : null)
        .with(
            "findings",
            result.get("findings").items().isEmpty()
                ? null
                : Address.of("findings", run.id()).text())
        .with("chart", chart(run));
  }

  private static Json delivery(Json result) {
    String request = result.get("pull_request").string();
    return result.get("branch").isNull()
            || (result.get("worktree").isNull() && !result.get("changed").isTrue())
        ? Json.NULL
        : Json.object()
            .with("branch", result.get("branch"))
            .with("commit", result.get("commit"))
            .with("worktree", result.get("worktree"))
            .with("pushed", result.get("pushed").isTrue())
            .with("pull_request", request)
            .with("is_link", request.startsWith("https://"));
  }

  private Json chart(RunEntry run) {
    return ScoreTable.of(run, opened.environment().directories(), request::warn)
        .<Json>map(ScoreTable::toChart)
        .orElse(Json.NULL);
  }
}
