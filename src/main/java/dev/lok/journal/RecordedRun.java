package dev.lok.journal;

import static java.util.stream.Collectors.groupingBy;

import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.util.List;
import java.util.Map;

/// All that the journal has of one run.
public record RecordedRun(RunEntry run, List<StepEntry> steps, List<WorkRecord> work) {
  /// The work of each step, by the step's address and in the order of finishing.
  public Map<String, List<WorkRecord>> workByStep() {
    return work.stream().collect(groupingBy(each -> each.within().getFirst()));
  }

  /// The run as it may be shown. `secrets` matter for a run that an older lok stored with its keys.
  public RecordedRun redacted(Secrets secrets) {
    return new RecordedRun(
        run.redacted(secrets),
        steps.stream().map(step -> step.redacted(secrets)).toList(),
        work.stream().map(each -> each.redacted(secrets)).toList());
  }

  boolean hasNotionalCost() {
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
