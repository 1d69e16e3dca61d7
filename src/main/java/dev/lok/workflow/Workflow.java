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

/// A workflow that has passed every check that needs only its files.
///
/// @param steps the steps, each after its dependencies and otherwise in file order
/// @param lastStep the step written last, whose output is the result unless `output` is set
public record Workflow(
    String name,
    String description,
    List<Parameter> parameters,
    Map<String, Role.Layer> roles,
    @Nullable Template output,
    List<Step> steps,
    String lastStep) {

  /// Creates a one-step workflow that has no file.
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

  /// Whether the workflow's result is a review. The workflow may also post that review.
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
  /// Workflows that use `validate` were written for a dialect in which it is false. In all other
  /// workflows it is true.
  public boolean treatsSkippedAsUndefined() {
    return steps.stream().anyMatch(step -> step.validation() != null);
  }

  /// The names that the steps and the `output` template read.
  public Stream<Reference> references() {
    return Stream.concat(
        steps.stream().flatMap(step -> step.references().stream()),
        output == null ? Stream.empty() : output.references().stream());
  }

  /// Whether the path names a step. A path such as `review/scan` names a step of a called workflow.
  public boolean hasPath(String path) {
    return steps.stream()
        .anyMatch(
            step ->
                path.equals(step.name())
                    || (step.action() instanceof Action.Call call
                        && path.startsWith(step.name() + "/")
                        && call.workflow().hasPath(path.substring(step.name().length() + 1))));
  }

  /// Lists this workflow and every workflow that it runs, each once.
  public List<Workflow> withCalled() {
    return withCalled(_ -> true);
  }

  /// Lists this workflow and every workflow that it runs through steps that match `followed`.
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
