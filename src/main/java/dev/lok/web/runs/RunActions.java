package dev.lok.web.runs;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.run.detach.RunMonitor;
import dev.lok.web.page.Address;
import dev.lok.web.page.BackgroundRuns;
import dev.lok.web.page.Notice;
import dev.lok.web.page.Redirect;
import dev.lok.web.page.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// Stops, resumes and answers a run. A resume is `lok runs resume` in a background process.
final class RunActions {
  private static final List<String> LIMITS = List.of("max-cost", "max-tokens", "max-calls");

  private RunActions() {}

  static Redirect stop(Request request) throws InterruptedException {
    try (var run =
        RunMonitor.of(request.get("run"), request.context().environment(), request::warn)) {
      String text = run.stop() ? "Stopped the run." : "The run had already ended.";
      return new Redirect(
          Address.of("runs", run.id()), Notice.of(text, request.command("runs", "stop", run.id())));
    }
  }

  static Redirect resume(Request request) throws InterruptedException {
    String id;
    try (var opened = OpenedRun.of(request)) {
      id = opened.run().id();
      if (opened.run().isFinished()) {
        throw Diagnostic.error("run " + id + " has finished")
            .help("`lok runs resume " + id + " --from STEP` repeats part of it")
            .usageError();
      }
    }
    return resume(request, id, List.of(), Map.of(), "Resumed the run.");
  }

  /// An approval counts only for the edits or issues that were shown. `--yes` would also approve
  /// all that the run asks later.
  static Redirect answer(Request request) throws InterruptedException {
    String id;
    Json question;
    try (var opened = OpenedRun.of(request)) {
      id = opened.run().id();
      question = openQuestion(opened, request.get("step"), request.get("question"));
    }
    if (question.get("kind").string().equals("input")) {
      String answer = request.find("answer").orElse("");
      List<String> flags = List.of("--answer", question.get("step").string() + "=" + answer);
      return resume(request, id, flags, Map.of(), "Answered, and resumed the run.");
    }
    boolean approves = request.get("answer").equals("yes");
    return resume(
        request,
        id,
        List.of(),
        Map.of(question.get("digest").string(), approves),
        (approves ? "Approved" : "Declined") + ", and resumed the run.");
  }

  private static Json openQuestion(OpenedRun opened, String step, String digest) {
    return opened.log().activity().get("questions").items().stream()
        .filter(_ -> opened.run().status().equals("paused"))
        .filter(asked -> asked.get("step").string().equals(step))
        .filter(asked -> asked.get("digest").string().equals(digest) && !asked.get("text").isNull())
        .findFirst()
        .orElseThrow(
            () ->
                Diagnostic.error("the run is no longer paused on that question")
                    .help("look at what it shows now")
                    .usageError());
  }

  private static Redirect resume(
      Request request, String id, List<String> flags, Map<String, Boolean> decisions, String done)
      throws InterruptedException {
    var words = new ArrayList<>(List.of("runs", "resume", id));
    words.addAll(flags);
    for (String limit : LIMITS) {
      request.find(limit).ifPresent(value -> words.add("--" + limit + "=" + value));
    }
    var _ = new BackgroundRuns(request.context()).start(words, id, decisions);
    return new Redirect(Address.of("runs", id), Notice.of(done, request.context().command(words)));
  }
}
