package dev.lok.journal;

import static java.util.stream.Collectors.groupingBy;

import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.util.List;
import java.util.Map;

/// Everything that the journal stores about one run.
public record RecordedRun(RunEntry run, List<StepEntry> steps, List<WorkRecord> work) {
  /// Groups the work records by step address, in the order in which they finished.
  public Map<String, List<WorkRecord>> workByStep() {
    return work.stream().collect(groupingBy(each -> each.within().getFirst()));
  }

  /// Returns a copy that is safe to show. `secrets` is needed for runs that an older lok stored
  /// with their keys.
  public RecordedRun redacted(Secrets secrets) {
    return new RecordedRun(
        run.redacted(secrets),
        steps.stream().map(step -> step.redacted(secrets)).toList(),
        work.stream().map(each -> each.redacted(secrets)).toList());
  }

  public boolean hasNotionalCost() {
    return work.stream()
        .anyMatch(each -> each.cost().notional() && each.cost().usage().costUsd() != null);
  }

  public Json.Obj toJson() {
    Map<String, List<WorkRecord>> byStep = workByStep();
    return run.toJson()
        .with("run", run.id())
        .with("output", run.output())
        .with(
            "steps",
            Json.array(
                steps,
                step -> {
                  List<WorkRecord> own = byStep.getOrDefault(step.address(), List.of());
                  return step.toJson()
                      .with(
                          "answers",
                          Json.array(
                              own.stream().filter(WorkRecord::isCall).toList(), WorkRecord::toJson))
                      .with(
                          "actions",
                          Json.array(
                              own.stream().filter(each -> !each.isCall()).toList(),
                              WorkRecord::toJson));
                }));
  }
}
