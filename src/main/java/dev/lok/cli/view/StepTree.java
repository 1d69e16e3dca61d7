package dev.lok.cli.view;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.Status;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepResult;
import dev.lok.workflow.Step;
import dev.lok.workflow.Workflow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Tracks the state of every step for [LiveView]. The steps of a called workflow are nested under
/// the step that calls it.
final class StepTree {
  private final Map<StepAddress, Row> rows = new HashMap<>();
  private final List<Row> top = new ArrayList<>();
  private final boolean showsSkipped;

  StepTree(boolean showsSkipped) {
    this.showsSkipped = showsSkipped;
  }

  private static final class Row {
    final StepAddress at;
    final Step step;
    final int depth;
    final List<Row> children = new ArrayList<>();
    @Nullable Long began;
    @Nullable StepResult result;
    String progress = "";

    Row(StepAddress at, Step step, int depth) {
      this.at = at;
      this.step = step;
      this.depth = depth;
    }

    boolean isRunning() {
      return began != null && result == null;
    }
  }

  void apply(Event event) {
    switch (event) {
      case Event.WorkflowStarted started -> add(started.caller(), started.workflow());
      case Event.StepStarted(StepAddress at) -> row(at).began = System.nanoTime();
      case Event.StepEnded(StepAddress at, StepResult result) -> row(at).result = result;
      case Event.Advanced(StepAddress at, int done, int total) ->
          row(at).progress = progress(row(at).step, done, total);
      default -> {}
    }
  }

  /// Returns at most `height` lines. If not all steps fit, only the running and failed ones are
  /// shown. The lines of a step's agents go under it.
  List<Line> lines(
      int height, int width, Function<StepAddress, List<String>> backendsAsked, AgentRows agents) {
    int agentRoom = Math.min(agents.count(), height - 2);
    int room = height - agentRoom;
    var all = new ArrayList<Row>();
    flatten(top, all);
    all.removeIf(
        row -> !showsSkipped && row.result != null && row.result.status() == Status.SKIPPED);
    Set<Row> shown = new HashSet<>(all);
    if (all.size() > room) {
      shown =
          Stream.concat(
                  all.stream().filter(Row::isRunning),
                  all.stream()
                      .filter(row -> row.result != null && row.result.status() == Status.FAILED))
              .limit(room - 1L)
              .collect(toSet());
    }
    var columns = new Columns();
    List<Row> visible = all.stream().filter(shown::contains).toList();
    visible.forEach(row -> columns.row(name(row), state(row, backendsAsked)));
    List<Line> stepLines = columns.lines();
    var lines = new ArrayList<Line>();
    for (int i = 0; i < visible.size(); i++) {
      lines.add(stepLines.get(i));
      Line indent = Line.of("  ".repeat(visible.get(i).depth + 1));
      for (Line agent : agents.lines(visible.get(i).at, width - indent.width())) {
        if (agentRoom-- > 0) {
          lines.add(indent.add(agent));
        }
      }
    }
    if (shown.size() < all.size()) {
      lines.add(
          Line.of(
              Style.DIM,
              "  "
                  + all.stream().filter(row -> row.result != null).count()
                  + " of "
                  + all.size()
                  + " steps have ended"));
    }
    return lines;
  }

  /// The total of an `until` loop is only a limit, and says nothing about how much is left.
  private static String progress(Step step, int done, int total) {
    if (step.flow().items() == null) {
      return "  turn " + done;
    }
    return total == 0 ? "" : "  " + done + "/" + total;
  }

  private void add(@Nullable StepAddress caller, Workflow workflow) {
    List<Row> siblings = caller == null ? top : row(caller).children;
    // The rows of a new item or iteration replace the rows of finished ones.
    Set<StepAddress> open =
        siblings.stream()
            .filter(row -> row.result == null)
            .map(row -> requireNonNull(row.at.caller()))
            .collect(toSet());
    siblings.removeIf(row -> !open.contains(row.at.caller()));
    for (Step step : workflow.steps()) {
      var row =
          new Row(
              StepAddress.of(caller, step.name()),
              step,
              caller == null ? 0 : row(caller).depth + 1);
      rows.put(row.at, row);
      siblings.add(row);
    }
  }

  private Row row(StepAddress at) {
    return requireNonNull(rows.get(at.whole()));
  }

  private static void flatten(List<Row> level, List<Row> into) {
    for (Row row : level) {
      into.add(row);
      flatten(row.children, into);
    }
  }

  private static Line name(Row row) {
    Line indent = Line.of("  ".repeat(row.depth));
    StepAddress caller = row.at.caller();
    String name =
        (caller == null || caller.item() < 0 ? "" : "[" + caller.item() + "] ") + row.step.name();
    if (row.result != null) {
      return indent.add(StatusSymbols.sign(row.result.status())).add(name);
    }
    if (row.began == null) {
      return indent.add(Style.DIM, "· " + name);
    }
    return indent
        .add(StatusSymbols.spinner(Duration.ofNanos(System.nanoTime() - row.began)))
        .add(Style.BOLD, name);
  }

  private static Line state(Row row, Function<StepAddress, List<String>> backendsAsked) {
    if (row.result != null) {
      return Line.of(Style.DIM, StatusSymbols.note(row.result) + row.progress);
    }
    if (row.began == null) {
      return Line.of(Style.DIM, "waiting");
    }
    String elapsed = MessageText.duration(Duration.ofNanos(System.nanoTime() - row.began));
    return Line.of(Style.DIM, elapsed + "  ")
        .add(Style.ACCENT, String.join(", ", backendsAsked.apply(row.at)))
        .add(Style.DIM, row.progress);
  }
}
