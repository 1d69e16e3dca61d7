package dev.lok.engine.event;

import dev.lok.journal.WorkRecord;
import dev.lok.workflow.Workflow;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What happens in a run. Listeners hear of it at once, on the thread where it happened.
public sealed interface Event {
  /// The journal has the run, under this id.
  record RunStarted(String id, String workflow) implements Event {}

  /// The run's workflow begins, or one that the step `caller` runs.
  record WorkflowStarted(@Nullable StepAddress caller, Workflow workflow) implements Event {}

  /// A step's dependencies have ended.
  record StepStarted(StepAddress at) implements Event {}

  /// A step has its result. One that never started has one too.
  record StepEnded(StepAddress at, StepResult result) implements Event {}

  /// A loop has come this far.
  record Advanced(StepAddress at, int done, int total) implements Event {}

  /// A backend had a slot free, and is being asked.
  record CallStarted(StepAddress at, String backend) implements Event {}

  /// More of an answer has come.
  record Streamed(StepAddress at, String backend, String text) implements Event {}

  /// A call is over, its backend's own retries included.
  record CallEnded(StepAddress at, Answer answer) implements Event {}

  /// The cache had the answer, so no call is made.
  record Cached(StepAddress at, String backend, Duration age) implements Event {}

  /// A call or another action has finished, and nothing has used its result yet.
  record Worked(WorkRecord work) implements Event {}

  /// The work with these keys ended well, but its step cannot use it.
  record Discarded(List<String> keys) implements Event {}

  /// A step has failed, and the run goes on all the same.
  record Tolerated(StepAddress at) implements Event {}

  /// Something that the user should know, though the step goes on.
  record Remark(StepAddress at, boolean isWarning, String text) implements Event {}

  /// What is being run or sent, for `--verbose`.
  record Detail(StepAddress at, String text) implements Event {}
}
