package dev.lok.web.runs;

import dev.lok.diagnostic.MessageText;
import dev.lok.journal.RunLog;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/// What a run's log adds to the journal: the tools that agents used, notes and warnings, and how
/// the latest start or resume began and ended.
final class RunActivity implements Consumer<Json> {
  /// The view of a whole run reads only the end of the log, since it does so at every change.
  private static final long MOST_BYTES = 512 * 1024;

  private final Secrets secrets;
  private final Predicate<String> wanted;
  private final int mostLines;
  private final Map<String, Deque<Json>> lines = new HashMap<>();
  private final Map<String, String> progress = new HashMap<>();
  private final Map<String, Instant> begun = new HashMap<>();
  private Json start = Json.NULL;
  private Json end = Json.NULL;

  private RunActivity(Secrets secrets, Predicate<String> wanted, int mostLines) {
    this.secrets = secrets;
    this.wanted = wanted;
    this.mostLines = mostLines;
  }

  static RunActivity recent(RunLog log, Secrets secrets) {
    var activity = new RunActivity(secrets, _ -> true, 30);
    var _ = log.read(Math.max(0, log.size() - MOST_BYTES), activity);
    return activity;
  }

  static RunActivity ofStep(String step, RunLog log, Secrets secrets) {
    var activity = new RunActivity(secrets, step::equals, 1000);
    var _ = log.read(0, activity);
    return activity;
  }

  /// Drops the item and the iteration from an address such as `review[2]#3`.
  static String stepOf(String address) {
    return address.replaceFirst("(\\[\\d+])?(#\\d+)?$", "");
  }

  @Override
  public void accept(Json event) {
    switch (event.get("event").string()) {
      case "run_started" -> {
        start = event;
        end = Json.NULL;
        progress.clear();
        begun.clear();
      }
      case "run_ended" -> end = event;
      case "step_started" ->
          timeOf(event).ifPresent(time -> begun.put(event.get("step").string(), time));
      case "progress" ->
          progress.put(
              stepOf(event.get("step").string()),
              event.get("done").display() + " of " + event.get("total").display());
      case "tool_used" -> {
        if (!event.get("done").isTrue() || !isListed(event)) {
          add(event, event.get("tool").string(), event.get("subject").string());
        }
      }
      case "note", "warning" ->
          add(event, event.get("event").string(), event.get("message").string());
      default -> {}
    }
  }

  /// Returns the latest tool calls, notes and warnings of a step, or JSON null if it has none.
  Json of(String step) {
    Deque<Json> own = lines.get(step);
    return own == null
        ? Json.NULL
        : Json.object()
            .with("lines", new Json.Arr(List.copyOf(own)))
            .with("cut", own.size() == mostLines);
  }

  /// Returns the last few tools that one call has used.
  Json latestOf(String address, String backend) {
    List<Json> own =
        lines.getOrDefault(stepOf(address), new ArrayDeque<>()).stream()
            .filter(line -> line.get("at").string().equals(address))
            .filter(line -> line.get("backend").string().equals(backend))
            .toList();
    return new Json.Arr(own.subList(Math.max(0, own.size() - 5), own.size()));
  }

  /// Returns how far a loop is, such as `3 of 8`, or an empty text for any other step.
  String progressOf(String step) {
    return progress.getOrDefault(step, "");
  }

  Optional<Instant> resumed() {
    return timeOf(start);
  }

  Optional<Instant> startOf(String step) {
    return Optional.ofNullable(begun.get(step));
  }

  /// Returns the problems that the run ended with, as `ProblemJson` writes them.
  Json problems() {
    return new Json.Arr(end.get("problems").items()).mapText(secrets::redact);
  }

  private static Optional<Instant> timeOf(Json event) {
    return Optional.ofNullable(event.get("time_ms").integer()).map(Instant::ofEpochMilli);
  }

  /// Some agents report a tool when it starts and when it ends, and others only when it ends.
  private boolean isListed(Json done) {
    String subject = shown(done.get("subject").string());
    return lines.getOrDefault(stepOf(done.get("step").string()), new ArrayDeque<>()).stream()
        .anyMatch(
            line ->
                line.get("at").equals(done.get("step"))
                    && line.get("backend").equals(done.get("backend"))
                    && line.get("what").equals(done.get("tool"))
                    && (subject.isEmpty() || line.get("text").string().equals(subject)));
  }

  private void add(Json event, String what, String text) {
    String step = stepOf(event.get("step").string());
    if (!wanted.test(step)) {
      return;
    }
    Deque<Json> own = lines.computeIfAbsent(step, _ -> new ArrayDeque<>());
    own.add(
        Json.object()
            .with("at", event.get("step").string())
            .with("backend", event.get("backend").string())
            .with("what", what)
            .with("text", shown(text)));
    if (own.size() > mostLines) {
      own.removeFirst();
    }
  }

  private String shown(String text) {
    return MessageText.glimpse(secrets.redact(text), 300);
  }
}
