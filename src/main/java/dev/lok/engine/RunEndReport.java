package dev.lok.engine;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.engine.event.Status;
import dev.lok.engine.event.StepError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Works out what to tell the user after a run: its problems, and the command that resumes it.
record RunEndReport(Scheduler.Result result, boolean isFirstAttempt, PreparedWorkflow prepared) {
  /// Whether the run failed on a wrong argument, before it had done anything.
  boolean isRefused() {
    return result.status() == Status.FAILED
        && isFirstAttempt
        && result.failures().stream()
            .allMatch(failure -> failure.error().kind().equals(StepError.USAGE))
        && result.steps().stream().noneMatch(step -> step.status() == Status.OK);
  }

  /// Returns the failures. For a paused run it returns the reasons for the pause, as warnings.
  List<Diagnostic> problems() {
    if (result.status() == Status.PAUSED) {
      return result.pauses().stream().map(pause -> Diagnostic.warning(pause.cause())).toList();
    }
    return result.failures().stream()
        .map(isRefused() ? RunEndReport::refusal : this::failure)
        .toList();
  }

  /// Returns the command that resumes the run, with the flags that its pauses need.
  @Nullable String resumeCommand(String id) {
    if (result.status() == Status.OK) {
      return null;
    }
    String flags =
        result.pauses().stream().map(pause -> " " + pause.help()).distinct().collect(joining());
    return "lok runs resume " + id + flags;
  }

  private static Diagnostic refusal(Scheduler.Halt halt) {
    return Diagnostic.error(halt.error().cause()).help(halt.error().help());
  }

  private Diagnostic failure(Scheduler.Halt halt) {
    StepError error = halt.error();
    return prepared.shown(
        Diagnostic.error(halt.subject() + " failed: " + error.text())
            .at(error.span())
            .help(error.help()));
  }
}
