package dev.lok.web.runs;

import dev.lok.git.diff.SideBySideDiff;
import dev.lok.json.Json;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.util.List;

/// The questions that a run has paused on, or that it is asking where it was started.
record OpenQuestions(Request request, OpenedRun opened) {
  private static final int MOST_QUESTIONS = 20;
  private static final int DIFF_ROWS = 400;

  Json toJson(Json now) {
    boolean isPaused = opened.run().status().equals("paused");
    List<Json> open =
        now.get("questions").items().stream()
            .filter(
                asked -> isPaused || (opened.run().isRunning() && asked.get("waiting").isTrue()))
            .limit(MOST_QUESTIONS)
            .toList();
    return Json.array(open, this::question);
  }

  private Json question(Json asked) {
    String id = opened.run().id();
    Json.Obj question =
        Json.object()
            .withAll(asked)
            .with("waiting", opened.run().isRunning())
            .with(
                "command",
                asked.get("kind").string().equals("input")
                    ? request.command(
                        "runs", "resume", id, "--answer", asked.get("step").string() + "=VALUE")
                    : request.command("runs", "resume", id));
    if (!asked.get("kind").string().equals("edits")) {
      return question;
    }
    var diff = SideBySideDiff.of(asked.get("text").string());
    var paging = Paging.of(request, DIFF_ROWS, diff.lineCount());
    return question
        .with("diff", diff.toJson(paging.offset(), DIFF_ROWS))
        .with("paging", paging.toJson(opened.address()));
  }
}
