package dev.lok.workflow;

import dev.lok.config.Role;
import dev.lok.template.Reference;
import dev.lok.template.Template;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A workflow in which everything that its files alone can show has been checked.
///
/// @param steps each step after those that it needs, and otherwise in the order of writing
/// @param lastStep the step written last, whose output is the result unless `output` is set
public record Workflow(
    String name,
    String description,
    List<Parameter> parameters,
    Map<String, Role.Layer> roles,
    @Nullable Template output,
    List<Step> steps,
    String lastStep) {

  /// A workflow that no file describes.
  public static Workflow of(String name, Action action) {
    var step =
        new Step(
            name,
            null,
            action,
            List.of(),
            Step.Flow.ONCE,
            Step.Policy.DEFAULT,
            OutputSpec.TEXT.orThatOf(action),
            null);
    return new Workflow(name, "", List.of(), Map.of(), null, List.of(step), name);
  }

  /// Whether its result is a review, which it may then post.
  public boolean isReview() {
    return output == null
        && steps.stream()
            .filter(step -> step.name().equals(lastStep))
            .anyMatch(
                last ->
                    last.isReview()
                        || (last.action().type().equals("post")
                            && steps.stream().anyMatch(Step::isReview)));
  }

  /// Whether `steps.NAME is defined` is false for a step that was skipped.
  ///
  /// The dialect that has `validate` relies on that. Other workflows have always had true.
  public boolean treatsSkippedAsUndefined() {
    return steps.stream().anyMatch(step -> step.validation() != null);
  }

  /// What the steps and the output read.
  public Stream<Reference> references() {
    return Stream.concat(
        steps.stream().flatMap(step -> step.references().stream()),
        output == null ? Stream.empty() : output.references().stream());
  }

  /// Whether this names a step, or one of a workflow that a step runs, as `review/scan` does.
  public boolean hasPath(String path) {
    return steps.stream()
        .anyMatch(
            step ->
                path.equals(step.name())
                    || (step.action() instanceof Action.Call call
                        && path.startsWith(step.name() + "/")
                        && call.workflow().hasPath(path.substring(step.name().length() + 1))));
  }

  /// This workflow and all that it runs, each once.
  public List<Workflow> withCalled() {
    return withCalled(_ -> true);
  }

  /// This workflow and all that it runs through the `followed` steps.
  public List<Workflow> withCalled(Predicate<Step> followed) {
    var found = new ArrayList<>(List.of(this));
    Set<Workflow> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = 0; i < found.size(); i++) {
      for (Step step : found.get(i).steps) {
        if (step.action() instanceof Action.Call call
            && followed.test(step)
            && seen.add(call.workflow())) {
          found.add(call.workflow());
        }
      }
    }
    return found;
  }
}
