package dev.lok.engine.state;

import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.call.Usage;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.journal.WorkRecord;
import dev.lok.json.Json;
import dev.lok.process.TaskScope;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/// Runs an action other than a model call, unless an earlier attempt ran it with the same input.
///
/// @param shown the input as the journal displays it
public record ReplayableAction(RunContext run, StepAddress at, String key, String shown) {
  public static ReplayableAction of(RunContext run, StepAddress at, String shown, String... input) {
    return new ReplayableAction(run, at, run.replay().key(at, input), shown);
  }

  public ActionResult run(TaskScope.Task<ActionResult> action) throws InterruptedException {
    Optional<ActionResult> earlier = earlier();
    return earlier.isPresent() ? earlier.get() : record(action);
  }

  public Optional<ActionResult> earlier() {
    return run.replay()
        .take(at, key)
        .map(run.redactor()::resultOf)
        .map(
            result -> {
              String output = result.get("output").string();
              Json exit = result.get("exit");
              ActionResult.Trace trace =
                  exit.isNull()
                      ? ActionResult.NO_TRACE
                      : new ActionResult.Exit(
                          requireNonNullElse(exit.get("code").integer(), 0L).intValue(),
                          exit.get("stdout").isNull() ? output : exit.get("stdout").string(),
                          exit.get("stderr").string());
              StepError error = StepError.replayed(result.get("error"));
              return error == null
                  ? ActionResult.of(output, trace)
                  : ActionResult.failed(error, trace);
            });
  }

  public ActionResult record(TaskScope.Task<ActionResult> action) throws InterruptedException {
    Duration began = run.elapsed();
    ActionResult outcome = action.run();
    if (outcome.isPaused()) {
      return outcome;
    }
    StepError error = outcome.error();
    Json.Obj result =
        new Json.Obj(
            error == null
                ? Map.of("output", Json.of(outcome.output()))
                : Map.of("error", error.toJson().mapText(run.redactor()::cover)));
    if (outcome.trace() instanceof ActionResult.Exit(int code, String stdout, String stderr)) {
      result =
          result.with(
              "exit",
              Json.object()
                  .with("code", code)
                  .with("stdout", stdout.equals(result.get("output").string()) ? null : stdout)
                  .with("stderr", stderr));
    }
    run.record(
        at,
        key,
        "",
        error == null ? WorkRecord.State.OK : WorkRecord.State.FAILED,
        shown,
        result,
        new WorkRecord.Cost(began, run.elapsed().minus(began), Usage.NONE, false, false));
    return outcome;
  }
}
