package dev.lok.engine;

import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.Usage;
import dev.lok.journal.Work;
import dev.lok.json.Json;
import dev.lok.process.Tasks;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/// Does an action other than a model call, unless an earlier attempt did it with the same input.
///
/// @param shown what the journal shows of the input
record Once(Run run, Address at, String key, String shown) {
  static Once of(Run run, Address at, String shown, String... input) {
    return new Once(run, at, run.replay().key(at, input), shown);
  }

  Outcome run(Tasks.Task<Outcome> action) throws InterruptedException {
    Optional<Outcome> earlier = earlier();
    return earlier.isPresent() ? earlier.get() : record(action);
  }

  Optional<Outcome> earlier() {
    return run.replay()
        .take(at, key)
        .map(run.veil()::resultOf)
        .map(
            result -> {
              String output = result.get("output").string();
              Json exit = result.get("exit");
              Outcome.Trace trace =
                  exit.isNull()
                      ? Outcome.NO_TRACE
                      : new Outcome.Exit(
                          requireNonNullElse(exit.get("code").integer(), 0L).intValue(),
                          exit.get("stdout").isNull() ? output : exit.get("stdout").string(),
                          exit.get("stderr").string());
              Fault fault = Fault.replayed(result.get("error"));
              return fault == null ? Outcome.of(output, trace) : Outcome.failed(fault, trace);
            });
  }

  Outcome record(Tasks.Task<Outcome> action) throws InterruptedException {
    Duration began = run.elapsed();
    Outcome outcome = action.run();
    if (outcome.isPaused()) {
      return outcome;
    }
    Fault fault = outcome.fault();
    Json.Obj result =
        new Json.Obj(
            fault == null
                ? Map.of("output", Json.of(outcome.output()))
                : Map.of("error", fault.toJson().mapText(run.veil()::cover)));
    if (outcome.trace() instanceof Outcome.Exit(int code, String stdout, String stderr)) {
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
        fault == null ? Work.State.OK : Work.State.FAILED,
        shown,
        result,
        new Work.Cost(began, run.elapsed().minus(began), Usage.NONE, false, false));
    return outcome;
  }
}
