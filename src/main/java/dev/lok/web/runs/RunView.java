package dev.lok.web.runs;

import dev.lok.diagnostic.MessageText;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.RunEntry;
import dev.lok.journal.RunList;
import dev.lok.journal.RunReader;
import dev.lok.journal.StepEntry;
import dev.lok.journal.html.RunSections;
import dev.lok.journal.html.TextBlock;
import dev.lok.json.Json;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/// One run as it goes. It shows a page of the steps, and the start of each long text.
final class RunView {
  private static final int STEPS_ON_A_PAGE = 30;
  private static final int MOST_IN_GRAPH = 60;
  private static final int MOST_RUNNING = 12;
  private static final int WORK_OF_A_STEP = 6;
  private static final int MOST_OF_A_TEXT = 4000;
  private static final int MOST_OF_THE_RESULT = 30_000;

  private final Request request;
  private final OpenedRun opened;
  private final RunEntry run;
  private final RunActivity activity;
  private final StepCards cards;

  private RunView(Request request, OpenedRun opened) {
    this.request = request;
    this.opened = opened;
    this.run = opened.run();
    this.activity = RunActivity.recent(opened.log(), opened.reader().secrets());
    this.cards = new StepCards(opened, activity, MOST_OF_A_TEXT);
  }

  static Page page(Request request) {
    try (var opened = OpenedRun.of(request)) {
      return new RunView(request, opened).page();
    }
  }

  private Page page() {
    RunReader reader = opened.reader();
    List<StepEntry> stored = reader.steps();
    Duration known = run.isRunning() ? timeSoFar(stored) : timeOfEndedRun(stored);
    List<StepEntry> steps =
        stored.stream()
            .map(step -> isRunning(step) ? step.lasting(timeSoFar(step, known)) : step)
            .toList();
    Duration time = run.isRunning() ? longer(known, RunSections.end(steps)) : known;
    var text = new TextBlock(MOST_OF_THE_RESULT, opened.address("text").text());
    Json now = opened.now();
    Json.Obj heading = heading();
    return new Page(
        "runs/run.html",
        MessageText.glimpse(heading.get("title").string(), 60),
        heading
            .with(
                "figures", RunSections.figures(run.usage(), time, steps, reader.hasNotionalCost()))
            .with("problems", run.isRunning() ? Json.strings(List.of()) : activity.problems())
            .with("warnings", activity.of(""))
            .with("error", text.plain(run.error()))
            .with("questions", new OpenQuestions(request, opened).toJson(now))
            .with("now", run.isRunning() ? underWay(now, steps) : Json.NULL)
            .with("result", RunSections.result(run, reader.hasCalls(), steps.size(), text))
            .withAll(new RunProducts(request, opened).toJson())
            .withAll(steps(steps, time)));
  }

  private Json.Obj heading() {
    RunReader reader = opened.reader();
    String subject = new RunList(reader.journal(), null, reader.secrets()).subjectOf(run.id());
    return Json.object()
        .with("id", run.id())
        .with("link", opened.address().text())
        .with("title", subject.isBlank() ? run.workflow() : MessageText.glimpse(subject, 160))
        .with("workflow", run.workflow())
        .with("status", run.status())
        .with("started", ReportLabels.minute(run.started(), opened.environment().zone()))
        .with(
            "project",
            run.project().equals(request.context().projectRoot())
                ? ""
                : opened.environment().directories().display(run.project(), Path.of("/")))
        .with("stop", request.command("runs", "stop", run.id()))
        .with("resume", request.command("runs", "resume", run.id()));
  }

  private Json steps(List<StepEntry> all, Duration time) {
    var paging = Paging.of(request, STEPS_ON_A_PAGE, all.size());
    List<StepEntry> shown = paging.slice(all);
    List<StepEntry> top = all.stream().filter(step -> !step.isNested()).toList();
    Map<String, List<Long>> work = opened.reader().workByStep();
    return Json.object()
        .with("step_count", all.size())
        .with("paging", paging.toJson(opened.address()))
        .with(
            "overview",
            RunSections.overview(
                top.size() <= MOST_IN_GRAPH ? top : shown,
                shown,
                run.isRunning() ? time : RunSections.end(all),
                step ->
                    shown.contains(step)
                        ? "#" + RunSections.anchor(step)
                        : cards.addressOf(step.address()).text()))
        .with(
            "steps",
            Json.array(shown, step -> card(step, work.getOrDefault(step.address(), List.of()))));
  }

  private Json card(StepEntry step, List<Long> work) {
    int left = Math.max(0, work.size() - WORK_OF_A_STEP);
    return cards
        .of(step, work.subList(left, work.size()))
        .with("link", cards.addressOf(step.address()).text())
        .with("more", left == 0 ? null : MessageText.count(left, "earlier result"));
  }

  private Json underWay(Json now, List<StepEntry> steps) {
    List<StepEntry> running = steps.stream().filter(RunView::isRunning).toList();
    long calls = Objects.requireNonNullElse(now.get("call_count").integer(), 0L);
    return Json.object()
        .with(
            "steps",
            Json.array(
                running.stream().limit(MOST_RUNNING).toList(),
                step ->
                    Json.object()
                        .with("name", step.address())
                        .with("progress", activity.progressOf(step.address()))
                        .with("link", cards.addressOf(step.address()).text())))
        .with("more_steps", Math.max(0, running.size() - MOST_RUNNING))
        .with("calls", Json.array(now.get("calls").items(), this::call))
        .with("more_calls", calls - now.get("calls").items().size());
  }

  private Json call(Json call) {
    long started = Objects.requireNonNullElse(call.get("started_ms").integer(), 0L);
    return Json.object()
        .withAll(call)
        .with("time", MessageText.duration(since(Instant.ofEpochMilli(started))))
        .with("tools", activity.latestOf(call.get("step").string(), call.get("backend").string()));
  }

  /// The journal has a run's time only once the run has ended.
  private Duration timeSoFar(List<StepEntry> steps) {
    Duration before = opened.reader().timeBeforeResume();
    Duration byClock =
        activity
            .resumed()
            .or(() -> before.isZero() ? Optional.of(run.started()) : Optional.empty())
            .map(start -> before.plus(since(start)))
            .orElse(Duration.ZERO);
    return longer(byClock, RunSections.end(steps));
  }

  private Duration timeSoFar(StepEntry step, Duration ofRun) {
    return activity.startOf(step.address()).map(this::since).orElse(ofRun.minus(step.offset()));
  }

  /// A run that was killed could not record its time.
  private Duration timeOfEndedRun(List<StepEntry> steps) {
    return run.elapsed().isZero() ? RunSections.end(steps) : run.elapsed();
  }

  private Duration since(Instant start) {
    return longer(Duration.ZERO, Duration.between(start, opened.environment().clock().instant()));
  }

  private static Duration longer(Duration one, Duration other) {
    return one.compareTo(other) > 0 ? one : other;
  }

  private static boolean isRunning(StepEntry step) {
    return step.status().equals("running");
  }
}
