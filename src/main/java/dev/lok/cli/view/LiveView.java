package dev.lok.cli.view;

import dev.lok.backend.ReasoningFilter;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.console.TextWidth;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.StepAddress;
import dev.lok.process.Terminals;
import dev.lok.secret.Secrets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/// Shows a run as a list of steps that redraws itself at the bottom of the terminal.
public final class LiveView implements Consumer<Event>, AutoCloseable {
  private static final Duration FRAME = Duration.ofMillis(80);

  private final Console console;
  private final Secrets secrets;
  private final PlainView plain;
  private final StepTree tree;
  private final AgentRows agents = new AgentRows();
  private final Map<Call, StringBuilder> inFlight = new LinkedHashMap<>();
  private final Thread painter;
  private boolean closed;

  private record Call(StepAddress at, String backend) {}

  public LiveView(Console console, Secrets secrets, boolean showsSkipped) {
    this.console = console;
    this.secrets = secrets;
    this.tree = new StepTree(showsSkipped);
    this.plain = new PlainView(console);
    this.painter = Thread.ofPlatform().daemon().unstarted(this::keepPainting);
    painter.start();
  }

  @Override
  public synchronized void accept(Event event) {
    tree.apply(event);
    agents.apply(event);
    switch (event) {
      case Event.CallStarted(StepAddress at, String backend) ->
          inFlight.put(new Call(at, backend), new StringBuilder());
      case Event.Streamed(StepAddress at, String backend, String text) ->
          inFlight.getOrDefault(new Call(at, backend), new StringBuilder()).append(text);
      case Event.CallEnded(StepAddress at, Answer answer) ->
          inFlight.remove(new Call(at, answer.backend()));
      case Event.Remark _, Event.Detail _, Event.Cached _, Event.ToolUsed _ -> plain.accept(event);
      case Event.RunStarted _,
          Event.AttemptChanged _,
          Event.RaceEnded _,
          Event.WorkflowStarted _,
          Event.Worked _,
          Event.Discarded _,
          Event.Tolerated _,
          Event.QuestionAsked _,
          Event.QuestionEnded _,
          Event.StepStarted _,
          Event.StepEnded _,
          Event.Advanced _ -> {}
    }
  }

  @Override
  public synchronized void close() {
    inFlight.clear();
    paint();
    console.keepLive();
    closed = true;
    painter.interrupt();
  }

  private void keepPainting() {
    try {
      while (true) {
        Thread.sleep(FRAME);
        paint();
      }
    } catch (InterruptedException e) {
      // The view has closed.
    }
  }

  private synchronized void paint() {
    if (closed) {
      return;
    }
    Terminals.Size size = console.size();
    int room = Math.max(2, size.rows() - 2);
    var lines =
        new ArrayList<>(tree.lines(room, size.columns() - 1, this::backendsAskedBy, agents));
    // In a race, the words of the last agent at work would crowd out the comparison.
    if (inFlight.size() == 1 && agents.count() <= 1) {
      lines.addAll(
          preview(inFlight.values().iterator().next(), room - lines.size(), size.columns()));
    }
    console.showLive(lines);
  }

  private List<String> backendsAskedBy(StepAddress step) {
    return inFlight.keySet().stream()
        .filter(call -> call.at.whole().equals(step) && !agents.shows(call.at, call.backend))
        .map(Call::backend)
        .distinct()
        .toList();
  }

  /// Returns the last rows of the answer that is arriving. The full answer is printed later, once
  /// it has been validated.
  private List<Line> preview(StringBuilder streamed, int rows, int columns) {
    String text = ReasoningFilter.answerIn(streamed.toString());
    String end =
        secrets.maskAnswer(
            text.substring(Math.max(0, text.length() - Math.max(0, rows) * columns)));
    List<String> wrapped = TextWidth.wrap(end, columns - 5);
    return wrapped.stream()
        .skip(Math.max(0, wrapped.size() - rows))
        .map(row -> Line.of(Style.DIM, "  │ ").add(row))
        .toList();
  }
}
