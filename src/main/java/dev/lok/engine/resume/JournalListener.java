package dev.lok.engine.resume;

import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.Status;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.event.StepResult;
import dev.lok.files.TextFiles;
import dev.lok.journal.JournalWriter;
import dev.lok.journal.WorkRecord;
import dev.lok.workflow.Step;
import java.util.List;
import java.util.function.Consumer;

/// Writes a run's events to the journal.
public record JournalListener(JournalWriter writer, JournalRedactor redactor)
    implements Consumer<Event> {
  /// The limit on a step's stored output, which is only for display. The work record has the full
  /// text.
  private static final int MOST_SHOWN = TextFiles.MIB;

  /// The maximum length of an environment variable, and therefore of a key.
  private static final int LONGEST_KEY = 128 * 1024;

  @Override
  public void accept(Event event) {
    switch (event) {
      case Event.WorkflowStarted started -> {
        for (Step step : started.workflow().steps()) {
          writer.expect(
              StepAddress.of(started.caller(), step.name()).label(),
              started.caller() != null,
              step.needs().stream()
                  .map(need -> StepAddress.of(started.caller(), need).label())
                  .toList());
        }
      }
      case Event.StepStarted(StepAddress at) -> writer.start(at.label());
      case Event.StepEnded(StepAddress at, StepResult result) -> {
        StepError error = result.outcome().error();
        writer.end(
            at.label(),
            MessageText.keyword(result.status()),
            error == null ? shown(result.outcome().output()) : "",
            error == null ? "" : shown(error.text()),
            result.reused(),
            result.status() == Status.CANCELLED ? null : result.status() == Status.OK,
            result.duration());
      }
      case Event.Tolerated(StepAddress at) -> writer.settle(at.label());
      case Event.Worked(WorkRecord work) -> writer.add(work);
      case Event.Discarded(List<String> keys) -> writer.discard(keys);
      case Event.RunStarted _,
          Event.ToolUsed _,
          Event.AttemptChanged _,
          Event.RaceEnded _,
          Event.Advanced _,
          Event.CallStarted _,
          Event.Streamed _,
          Event.CallEnded _,
          Event.Cached _,
          Event.QuestionAsked _,
          Event.QuestionEnded _,
          Event.Remark _,
          Event.Detail _ -> {}
    }
  }

  public String shown(String text) {
    // Redact twice the limit before truncating, so that the cut cannot split a key and hide it from
    // the search.
    String covered = redactor.cover(text.substring(0, Math.min(text.length(), 2 * MOST_SHOWN)));
    if (text.length() > 2 * MOST_SHOWN) {
      covered = covered.substring(0, Math.clamp(covered.length() - LONGEST_KEY, 0, MOST_SHOWN));
    } else if (covered.length() <= MOST_SHOWN) {
      return covered;
    }
    return covered.substring(0, Math.min(covered.length(), MOST_SHOWN)) + "\n[cut at 1 MiB]";
  }
}
