package dev.lok.template;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import java.util.List;
import java.util.Optional;

/// A name that a template mentions, with the members after it: `steps`, `scan`, `output`.
///
/// @param testsExistence whether it stands before `is defined` or `is undefined`
public record Reference(List<String> path, Use use, Span span, boolean testsExistence) {
  public Reference(List<String> path, Use use, Span span) {
    this(path, use, span, false);
  }

  /// What happens if the value is missing.
  public enum Use {
    /// It is an error.
    REQUIRED,
    /// It is tested for truth, which an optional argument allows.
    TESTED,
    /// It is read only under a condition on other arguments or variables, so it may never be.
    CONDITIONAL,
    /// The template has provided for that.
    GUARDED
  }

  public String root() {
    return path.getFirst();
  }

  /// The member `depth` places after the root, or empty if the template names none.
  public String member(int depth) {
    return depth < path.size() ? path.get(depth) : "";
  }

  /// Why the template would fail on this value, if it is bound to.
  public Optional<Diagnostic> problemIn(Scope scope) {
    if (use == Use.GUARDED || use == Use.CONDITIONAL) {
      return Optional.empty();
    }
    Value value = scope.names().apply(root());
    // Deeper members can be items or fields of text, which only the evaluator tells apart.
    if (path.size() > 1) {
      value = ValueRules.member(value, Json.of(member(1)));
    }
    return value instanceof Value.Missing(Diagnostic problem, boolean optional)
            && !(optional && use == Use.TESTED)
        ? Optional.of(problem.at(span))
        : Optional.empty();
  }

  /// Whether both are about the same step, argument or variable.
  boolean sharesSubject(Reference other) {
    return root().equals(other.root()) && member(1).equals(other.member(1));
  }
}
