package dev.lok.journal;

import static java.util.stream.Collectors.groupingBy;

import dev.lok.json.Json;
import java.util.List;
import java.util.Map;

/// All that the journal has of one run.
public record Transcript(RunEntry run, List<StepEntry> steps, List<Work> work) {
  /// The work of each step, by the step's address and in the order of finishing.
  public Map<String, List<Work>> workByStep() {
    return work.stream().collect(groupingBy(each -> each.within().getFirst()));
  }

  boolean hasNotionalCost() {
    return work.stream()
        .anyMatch(each -> each.cost().notional() && each.cost().usage().costUsd() != null);
  }

  public Json.Obj toJson() {
    Map<String, List<Work>> byStep = workByStep();
    return run.toJson()
        .with("run", run.id())
        .with("output", run.output())
        .with(
            "steps",
            Json.array(
                steps,
                step -> {
                  List<Work> own = byStep.getOrDefault(step.address(), List.of());
                  return step.toJson()
                      .with(
                          "answers",
                          Json.array(own.stream().filter(Work::isCall).toList(), Work::toJson))
                      .with(
                          "actions",
                          Json.array(
                              own.stream().filter(each -> !each.isCall()).toList(), Work::toJson));
                }));
  }
}
