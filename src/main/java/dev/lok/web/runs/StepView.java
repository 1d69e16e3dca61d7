package dev.lok.web.runs;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.journal.RunReader;
import dev.lok.journal.StepEntry;
import dev.lok.journal.WorkRecord;
import dev.lok.journal.html.TextBlock;
import dev.lok.json.Json;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.util.List;

/// What the view of a run leaves out: all the work of one step, and the whole of a long text.
final class StepView {
  private static final int WORK_ON_A_PAGE = 24;
  private static final int MOST_OF_A_TEXT = 20_000;

  private StepView() {}

  static Page step(Request request) {
    try (var opened = OpenedRun.of(request)) {
      RunReader reader = opened.reader();
      String name = request.get("name");
      StepEntry step = reader.step(name, 0).orElseThrow(() -> missing("step `" + name + "`"));
      List<Long> work = reader.workByStep().getOrDefault(name, List.of());
      var paging = Paging.of(request, WORK_ON_A_PAGE, work.size());
      var cards =
          new StepCards(
              opened, RunActivity.ofStep(name, opened.log(), reader.secrets()), MOST_OF_A_TEXT);
      return page(
          "runs/one-step.html",
          name,
          opened,
          Json.object()
              .with("step", cards.of(step, paging.slice(work)))
              .with("paging", paging.toJson(cards.addressOf(name))));
    }
  }

  /// Shows the texts of a work record, of a step, or of the run itself.
  static Page text(Request request) {
    try (var opened = OpenedRun.of(request)) {
      if (request.find("work").isPresent()) {
        return textOfWork(request, opened);
      }
      String name = request.find("step").orElse("");
      if (name.isEmpty()) {
        return texts("Result", opened, "", opened.run().output(), opened.run().error(), Json.NULL);
      }
      StepEntry step =
          opened
              .reader()
              .step(name, Integer.MAX_VALUE)
              .orElseThrow(() -> missing("step `" + name + "`"));
      return texts(name, opened, "", step.output(), step.error(), Json.NULL);
    }
  }

  private static Page textOfWork(Request request, OpenedRun opened) {
    String number = request.get("work");
    if (!number.matches("[0-9]{1,9}")) {
      throw missing("result `" + number + "`");
    }
    var paging = Paging.of(request, 1, opened.reader().partsOf(Long.parseLong(number)));
    WorkRecord work =
        opened.reader().work(List.of(Long.parseLong(number)), paging.offset()).stream()
            .findFirst()
            .orElseThrow(() -> missing("result `" + number + "`"));
    return texts(
        work.address() + (work.isCall() ? " · " + work.backend() : ""),
        opened,
        work.input(),
        work.output(),
        work.error(),
        paging.toJson(opened.address("text").with("work", number)));
  }

  private static Page texts(
      String title, OpenedRun opened, String input, String output, String error, Json paging) {
    return page(
        "runs/whole-text.html",
        title,
        opened,
        Json.object()
            .with("input", TextBlock.WHOLE.plain(input))
            .with("output", TextBlock.WHOLE.plain(output))
            .with("error", TextBlock.WHOLE.plain(error))
            .with("paging", paging));
  }

  private static Page page(String template, String title, OpenedRun opened, Json.Obj values) {
    return new Page(
        template,
        title,
        values
            .with("title", title)
            .with("id", opened.run().id())
            .with("link", opened.address().text()));
  }

  private static DiagnosticException missing(String what) {
    return Diagnostic.error("this run has no " + what)
        .help("choose one from the run's own page")
        .usageError();
  }
}
