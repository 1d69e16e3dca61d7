package dev.lok.engine;

import dev.lok.journal.Work;
import dev.lok.workflow.Workflow;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What happens in a run. Listeners hear of it at once, on the thread where it happened.
public sealed interface Event {
  /// The journal has the run, under this id.
  record RunStarted(String id, String workflow) implements Event {}

  /// The run's workflow begins, or one that the step `caller` runs.
  record WorkflowStarted(@Nullable Address caller, Workflow workflow) implements Event {}

  /// A step's dependencies have ended.
  record StepStarted(Address at) implements Event {}

  /// A step has its result. One that never started has one too.
  record StepEnded(Address at, StepResult result) implements Event {}

  /// A loop has come this far.
  record Advanced(Address at, int done, int total) implements Event {}

  /// A backend had a slot free, and is being asked.
  record CallStarted(Address at, String backend) implements Event {}

  /// More of an answer has come.
  record Streamed(Address at, String backend, String text) implements Event {}

  /// A call is over, its backend's own retries included.
  record CallEnded(Address at, Answer answer) implements Event {}

  /// The cache had the answer, so no call is made.
  record Cached(Address at, String backend, Duration age) implements Event {}

  /// A call or another action has finished, and nothing has used its result yet.
  record Worked(Work work) implements Event {}

  /// The work with these keys ended well, but its step cannot use it.
  record Discarded(List<String> keys) implements Event {}

  /// A step has failed, and the run goes on all the same.
  record Tolerated(Address at) implements Event {}

  /// Something that the user should know, though the step goes on.
  record Remark(Address at, boolean isWarning, String text) implements Event {}

  /// What is being run or sent, for `--verbose`.
  record Detail(Address at, String text) implements Event {}
}
