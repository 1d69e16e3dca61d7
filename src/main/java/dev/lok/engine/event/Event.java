package dev.lok.engine.event;

import dev.lok.backend.call.ToolCall;
import dev.lok.journal.WorkRecord;
import dev.lok.workflow.Workflow;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.Race;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Something that happens in a run. Listeners are called at once, on the thread where it happened.
public sealed interface Event {
  /// The run has been recorded in the journal under this id.
  record RunStarted(String id, String workflow) implements Event {}

  /// A workflow has started. `caller` is the step that runs it, or null for the top-level workflow.
  record WorkflowStarted(@Nullable StepAddress caller, Workflow workflow) implements Event {}

  /// A step has started, because its dependencies have ended.
  record StepStarted(StepAddress at) implements Event {}

  /// A step has its result. This is also sent for a step that never started.
  record StepEnded(StepAddress at, StepResult result) implements Event {}

  /// A loop has finished `done` of its `total` items or iterations.
  record Advanced(StepAddress at, int done, int total) implements Event {}

  /// A call to a backend has started, after waiting for a free slot.
  record CallStarted(StepAddress at, String backend) implements Event {}

  /// More text of an answer has arrived.
  record Streamed(StepAddress at, String backend, String text) implements Event {}

  /// An agent has started or finished using one of its tools.
  record ToolUsed(StepAddress at, String backend, ToolCall call) implements Event {}

  /// An agent's attempt has a new state, or has changed more files.
  record AttemptChanged(StepAddress at, Attempt attempt) implements Event {}

  /// All attempts of a working step have ended. This is also sent if there was only one.
  record RaceEnded(StepAddress at, Race race) implements Event {}

  /// A call has ended, including the backend's own retries.
  record CallEnded(StepAddress at, Answer answer) implements Event {}

  /// The cache had the answer, so no call is made.
  record Cached(StepAddress at, String backend, Duration age) implements Event {}

  /// A call or other action has finished, and its result has not been used yet.
  record Worked(WorkRecord work) implements Event {}

  /// The work with these keys succeeded, but its step cannot use the result.
  record Discarded(List<String> keys) implements Event {}

  /// A step has failed, and the run continues anyway.
  record Tolerated(StepAddress at) implements Event {}

  /// A step is about to ask the user.
  record QuestionAsked(StepAddress at, Question question) implements Event {}

  /// The step no longer waits. Without an answer, it pauses or has been cancelled.
  record QuestionEnded(StepAddress at, boolean isAnswered) implements Event {}

  /// A note or warning for the user. The step continues.
  record Remark(StepAddress at, boolean isWarning, String text) implements Event {}

  /// A description of what is being run or sent, shown with `--verbose`.
  record Detail(StepAddress at, String text) implements Event {}
}
