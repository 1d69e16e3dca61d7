package dev.lok.web.runs;

import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.MessageText;
import dev.lok.journal.Journal;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.RunList;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.secret.Secrets;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.nio.file.Path;
import java.util.List;

/// The runs of this project or of all projects, newest first.
final class RunListView {
  private static final int RUNS_ON_A_PAGE = 50;
  private static final List<String> STATUSES =
      List.of("running", "paused", "ok", "failed", "cancelled", "interrupted");

  private RunListView() {}

  static String version(Request request) {
    try (Journal journal = request.journal()) {
      return listOf(journal, request).version();
    }
  }

  static Page page(Request request) {
    String text = request.find("q").orElse("");
    String status = request.find("status").orElse("");
    String all = request.find("all").orElse("");
    Environment environment = request.context().environment();
    try (Journal journal = request.journal()) {
      RunList list = listOf(journal, request);
      List<RunList.Item> runs = list.items();
      List<RunList.Item> found =
          runs.stream()
              .filter(run -> (status.isEmpty() || run.status().equals(status)) && run.matches(text))
              .toList();
      var paging = Paging.of(request, RUNS_ON_A_PAGE, found.size());
      Address address = Address.of("runs").with("q", text).with("status", status).with("all", all);
      return new Page(
          "runs/list.html",
          "Runs",
          Json.object()
              .with("query", text)
              .with("status", status)
              .with("statuses", Json.strings(STATUSES))
              .with("all", !all.isEmpty())
              .with("any", !runs.isEmpty())
              .with("summary", summary(runs, all.isEmpty() ? "this project" : "all projects"))
              .with(
                  "runs",
                  Json.array(
                      paging.slice(found), run -> row(run, list.usageOf(run.id()), environment)))
              .with("paging", paging.toJson(address)));
    }
  }

  private static RunList listOf(Journal journal, Request request) {
    return new RunList(
        journal,
        request.find("all").isPresent() ? null : request.context().projectRoot(),
        Secrets.in(request.context().environment().variables()));
  }

  private static String summary(List<RunList.Item> runs, String place) {
    var summary = new StringBuilder(MessageText.count(runs.size(), "run") + " in " + place);
    for (String status : List.of("running", "paused")) {
      long count = runs.stream().filter(run -> run.status().equals(status)).count();
      summary.append(count == 0 ? "" : " · " + count + " " + status);
    }
    return summary.toString();
  }

  private static Json row(RunList.Item run, Usage usage, Environment environment) {
    // The journal has a run's time only once the run has ended.
    boolean isTimed = !run.elapsed().isZero() && !run.status().equals("running");
    return Json.object()
        .with("id", run.id())
        .with("link", Address.of("runs", run.id()).text())
        .with("workflow", run.workflow())
        .with("subject", MessageText.glimpse(run.subject(), 140))
        .with("status", run.status())
        .with("project", environment.directories().display(run.project(), Path.of("/")))
        .with("started", ReportLabels.minute(run.started(), environment.zone()))
        .with("time", isTimed ? MessageText.duration(run.elapsed()) : "")
        .with("calls", usage.calls() == 0 ? "" : String.valueOf(usage.calls()))
        .with("cost", ReportLabels.cost(usage));
  }
}
