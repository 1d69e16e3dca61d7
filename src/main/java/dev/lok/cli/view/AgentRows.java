package dev.lok.cli.view;

import dev.lok.backend.call.ToolCall;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.StepAddress;
import dev.lok.run.attempt.AttemptText;
import dev.lok.worktree.Attempt;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Tracks what each agent is doing, and gives [LiveView] one line for each.
final class AgentRows {
  /// Below this width, the tool call takes the place of the state instead of having a column.
  private static final int WIDE = 72;

  private final Map<Key, Agent> agents = new LinkedHashMap<>();

  private record Key(StepAddress at, String backend) {}

  private static final class Agent {
    final List<ToolCall> openCalls = new ArrayList<>();
    @Nullable ToolCall lastCall;

    /// This stays null for an agent that only reads.
    @Nullable Attempt attempt;

    /// When the clock would have started, by `nanoTime`. A resumed attempt has time on it already.
    long began = System.nanoTime();

    void use(ToolCall call) {
      lastCall = call;
      if (!call.isDone()) {
        openCalls.add(call);
        return;
      }
      // Some agents do not repeat the subject when a call ends.
      openCalls.stream()
          .filter(open -> open.tool().equals(call.tool()))
          .filter(open -> call.subject().isEmpty() || open.subject().equals(call.subject()))
          .findFirst()
          .ifPresent(
              open -> {
                openCalls.remove(open);
                lastCall = open;
              });
    }

    void become(Attempt now) {
      attempt = now;
      began = Math.min(began, System.nanoTime() - now.progress().time().toNanos());
      if (now.state() != Attempt.State.WORKING) {
        forgetCalls();
      }
    }

    int number() {
      return attempt == null ? 0 : attempt.origin().number();
    }

    void forgetCalls() {
      openCalls.clear();
      lastCall = null;
    }

    /// Returns the call under way. Between calls, the last one stays in view, dimmed.
    Line activity() {
      ToolCall call = openCalls.isEmpty() ? lastCall : openCalls.getLast();
      return call == null
          ? Line.EMPTY
          : Line.of(openCalls.isEmpty() ? Style.DIM : Style.PLAIN, AttemptLabels.call(call));
    }
  }

  void apply(Event event) {
    switch (event) {
      case Event.AttemptChanged(StepAddress at, Attempt attempt) ->
          agent(at, attempt.backend()).become(attempt);
      case Event.ToolUsed(StepAddress at, String backend, ToolCall call) ->
          agent(at, backend).use(call);
      case Event.CallEnded(StepAddress at, Answer answer) -> {
        agent(at, answer.backend()).forgetCalls();
        agents.values().removeIf(agent -> agent.attempt == null && agent.lastCall == null);
      }
      // A loop keeps the lines of its current item or iteration only.
      case Event.Advanced advanced ->
          agents
              .entrySet()
              .removeIf(
                  entry ->
                      entry.getKey().at.whole().equals(advanced.at().whole())
                          && entry.getValue().attempt != null
                          && !entry.getValue().attempt.state().isUnderWay());
      case Event.StepEnded ended ->
          agents.keySet().removeIf(key -> key.at.whole().equals(ended.at().whole()));
      default -> {}
    }
  }

  int count() {
    return agents.size();
  }

  /// Whether the backend has a line of its own under the step.
  boolean shows(StepAddress at, String backend) {
    return agents.containsKey(new Key(at, backend));
  }

  /// Returns the lines of the agents that work on the step.
  List<Line> lines(StepAddress step, int columns) {
    // Attempts start on threads of their own, so their first events come in any order.
    List<List<Line>> rows =
        agents.entrySet().stream()
            .filter(entry -> entry.getKey().at.whole().equals(step))
            .sorted(Comparator.comparingInt(entry -> entry.getValue().number()))
            .map(entry -> cells(entry.getKey(), entry.getValue(), columns >= WIDE))
            .toList();
    return new Grid(rows, column -> column >= 2 && column <= 4)
        .lines(Line.of("  ")).stream().map(line -> line.shortened(columns)).toList();
  }

  private Agent agent(StepAddress at, String backend) {
    return agents.computeIfAbsent(new Key(at, backend), _ -> new Agent());
  }

  private static List<Line> cells(Key key, Agent agent, boolean isWide) {
    String name = (key.at.item() < 0 ? "" : "[" + key.at.item() + "] ") + key.backend;
    Duration elapsed = Duration.ofNanos(System.nanoTime() - agent.began);
    Line spinner = StatusSymbols.spinner(elapsed);
    Line activity = agent.activity();
    Attempt attempt = agent.attempt;
    if (attempt == null) {
      return List.of(spinner.add(name), Line.EMPTY, Line.EMPTY, Line.EMPTY, Line.EMPTY, activity);
    }
    boolean isUnderWay = attempt.state().isUnderWay();
    Line state = AttemptLabels.state(attempt);
    int files = attempt.size().files();
    return List.of(
        (isUnderWay ? spinner : AttemptLabels.sign(attempt)).add(name),
        // The padding is that of the longest state, so that the figures do not jump about.
        isWide ? state.padTo("preparing".length()) : Line.EMPTY,
        Line.of(files == 0 ? Style.DIM : Style.PLAIN, files + (files == 1 ? " file " : " files")),
        Line.of(Style.DIM, clock(isUnderWay ? elapsed : attempt.progress().time())),
        Line.of(Style.DIM, AttemptText.cost(attempt).orElse("")),
        activity.width() > 0 ? activity : isWide ? AttemptLabels.detail(attempt) : state);
  }

  /// Counts whole seconds, because tenths on several lines flicker.
  private static String clock(Duration time) {
    return time.toSeconds() < 60 ? time.toSeconds() + "s" : MessageText.duration(time);
  }
}
