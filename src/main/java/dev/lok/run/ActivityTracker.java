package dev.lok.run;

import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.Question;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.resume.JournalRedactor;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;

/// Keeps what a run is doing now, which neither the journal nor the events hold: the calls that are
/// under way, with the end of their text, and the questions that have no answer.
final class ActivityTracker {
  private static final int MOST_CALLS = 12;
  private static final int MOST_STREAMED = 4000;

  private final Clock clock;
  private final Map<CallKey, Call> calls = new LinkedHashMap<>();
  private final Map<StepAddress, OpenQuestion> questions = new LinkedHashMap<>();

  private record CallKey(StepAddress at, String backend) {}

  private record Call(long started, StringBuilder text) {}

  /// @param isWaiting whether somebody is being asked now. If not, the step has paused.
  private record OpenQuestion(Question question, boolean isWaiting) {}

  ActivityTracker(Clock clock) {
    this.clock = clock;
  }

  /// Returns whether the event has changed anything.
  synchronized boolean accept(Event event) {
    switch (event) {
      case Event.CallStarted(StepAddress at, String backend) ->
          calls.put(new CallKey(at, backend), new Call(clock.millis(), new StringBuilder()));
      case Event.CallEnded(StepAddress at, Answer answer) ->
          calls.remove(new CallKey(at, answer.backend()));
      case Event.Streamed(StepAddress at, String backend, String more) ->
          append(new CallKey(at, backend), more);
      case Event.QuestionAsked(StepAddress at, Question question) ->
          questions.put(at, new OpenQuestion(question, true));
      case Event.QuestionEnded(StepAddress at, boolean isAnswered) ->
          questions.computeIfPresent(
              at, (_, open) -> isAnswered ? null : new OpenQuestion(open.question, false));
      default -> {
        return false;
      }
    }
    return true;
  }

  synchronized boolean hasQuestions() {
    return !questions.isEmpty();
  }

  synchronized Json.Obj toJson(JournalRedactor redactor) {
    return Json.object()
        .with("call_count", calls.size())
        .with(
            "calls",
            Json.array(
                calls.entrySet().stream().limit(MOST_CALLS).toList(),
                call ->
                    Json.object()
                        .with("step", call.getKey().at.label())
                        .with("backend", call.getKey().backend)
                        .with("started_ms", call.getValue().started)
                        .with("text", masked(call.getValue().text.toString(), redactor))))
        .with(
            "questions",
            Json.array(
                questions.entrySet(), open -> toJson(open.getKey(), open.getValue(), redactor)));
  }

  private void append(CallKey key, String more) {
    Call call = calls.get(key);
    if (call != null) {
      call.text.append(more, Math.max(0, more.length() - MOST_STREAMED), more.length());
      call.text.delete(0, Math.max(0, call.text.length() - MOST_STREAMED));
    }
  }

  private static Json toJson(StepAddress at, OpenQuestion open, JournalRedactor redactor) {
    Question question = open.question;
    return Json.object()
        .with("step", at.label())
        .with("kind", MessageText.keyword(question.kind()))
        .with(
            "text",
            question.text().length() > TextFiles.MIB ? null : redactor.cover(question.text()))
        .with("options", Json.strings(question.options()).mapText(redactor.secrets()::maskKeys))
        .with("digest", question.digest())
        .with("waiting", open.isWaiting);
  }

  /// A key may have arrived only in part, or have lost its start, and then no search finds it. So
  /// whatever could be part of a key is dropped at both ends.
  private static String masked(String streamed, JournalRedactor redactor) {
    String text = redactor.cover(streamed);
    int start = 0;
    int end = text.length();
    for (String key : redactor.secrets().spellings()) {
      for (int part = 1; part < key.length() && part <= text.length(); part++) {
        if (text.regionMatches(text.length() - part, key, 0, part)) {
          end = Math.min(end, text.length() - part);
        }
        if (streamed.length() == MOST_STREAMED
            && text.regionMatches(0, key, key.length() - part, part)) {
          start = Math.max(start, part);
        }
      }
    }
    return text.substring(Math.min(start, end), end);
  }
}
