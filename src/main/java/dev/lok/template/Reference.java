package dev.lok.template;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import java.util.List;
import java.util.Optional;

/// A name that a template reads, with the members after it, such as `steps`, `scan`, `output`.
///
/// @param testsExistence whether it is followed by `is defined` or `is undefined`
public record Reference(List<String> path, Use use, Span span, boolean testsExistence) {
  public Reference(List<String> path, Use use, Span span) {
    this(path, use, span, false);
  }

  /// What happens if the value is missing.
  public enum Use {
    /// A missing value is an error.
    REQUIRED,
    /// The value is only tested for truth, which is allowed for an optional argument.
    TESTED,
    /// The value is read only under a condition on other arguments or variables, so it may never be
    /// read.
    CONDITIONAL,
    /// The template handles a missing value, for example with `default`.
    GUARDED
  }

  public String root() {
    return path.getFirst();
  }

  /// The member `depth` places after the root, or empty if the template names none.
  public String member(int depth) {
    return depth < path.size() ? path.get(depth) : "";
  }

  /// The error that reading this value is certain to cause, if there is one.
  public Optional<Diagnostic> problemIn(Scope scope) {
    if (use == Use.GUARDED || use == Use.CONDITIONAL) {
      return Optional.empty();
    }
    Value value = scope.names().apply(root());
    // Only the first member is checked. Deeper ones may be items or JSON fields in text, which only
    // the evaluator can resolve.
    if (path.size() > 1) {
      value = ValueRules.member(value, Json.of(member(1)));
    }
    return value instanceof Value.Missing(Diagnostic problem, boolean optional)
            && !(optional && use == Use.TESTED)
        ? Optional.of(problem.at(span))
        : Optional.empty();
  }

  /// Whether both references name the same step, argument or variable.
  boolean sharesSubject(Reference other) {
    return root().equals(other.root()) && member(1).equals(other.member(1));
  }
}
