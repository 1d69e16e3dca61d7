package dev.lok.template;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MappedText;
import dev.lok.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Evaluates an expression, and adds the source position to any error.
record Evaluator(MappedText source) {

  Value value(ExprNode expr, Scope scope) {
    Value value = at(expr, () -> compute(expr, scope));
    return value instanceof Value.Missing(Diagnostic problem, boolean optional)
            && problem.span() == null
        ? new Value.Missing(problem.at(expr.range().in(source)), optional)
        : value;
  }

  boolean isTrue(ExprNode expr, Scope scope) {
    return ValueRules.isTrue(value(expr, scope));
  }

  List<Json> items(ExprNode expr, Scope scope) {
    return at(expr, () -> ValueRules.items(value(expr, scope)));
  }

  <T> T at(ExprNode expr, Supplier<T> work) {
    try {
      return work.get();
    } catch (DiagnosticException e) {
      throw e.firstError().span() == null
          ? e.firstError().at(expr.range().in(source)).failure()
          : e;
    }
  }

  private Value compute(ExprNode expr, Scope scope) {
    return switch (expr) {
      case ExprNode.Literal literal -> Value.of(literal.value());
      case ExprNode.Name name -> scope.names().apply(name.name());
      case ExprNode.ListOf list ->
          shallow(Json.array(list.items(), item -> value(item, scope).json()));
      case ExprNode.TableOf table -> {
        var fields = new LinkedHashMap<String, Json>();
        table.fields().forEach((key, field) -> fields.put(key, value(field, scope).json()));
        yield shallow(new Json.Obj(fields));
      }
      case ExprNode.Member member ->
          ValueRules.member(value(member.owner(), scope), value(member.key(), scope).json());
      case ExprNode.Not not -> Value.of(!isTrue(not.operand(), scope));
      case ExprNode.Logic logic -> {
        Value left = value(logic.left(), scope);
        yield ValueRules.isTrue(left) == logic.isAnd() ? value(logic.right(), scope) : left;
      }
      case ExprNode.Choice choice ->
          value(isTrue(choice.test(), scope) ? choice.then() : choice.otherwise(), scope);
      case ExprNode.Apply apply -> {
        List<Value> operands =
            apply.operands().stream().map(operand -> value(operand, scope)).toList();
        // A missing value passes through filters, so that a `default` at the end covers the whole
        // chain.
        yield operands.getFirst() instanceof Value.Missing(Diagnostic problem, _)
                && !apply.operation().guards()
            ? new Value.Missing(problem, false)
            : apply.operation().body().apply(new Operation.Operands(operands, scope.clock()));
      }
    };
  }

  /// Rejects a value that is nested too deeply. Repeating `{% set x = [x] %}` could otherwise get
  /// past the parser's limit.
  private static Value shallow(Json json) {
    if (isDeeperThan(json, 100)) {
      throw ValueRules.problem("nesting is deeper than the limit of 100", null);
    }
    return Value.of(json);
  }

  private static boolean isDeeperThan(Json json, int levels) {
    return levels < 0
        || Stream.concat(json.items().stream(), json.fields().values().stream())
            .anyMatch(part -> isDeeperThan(part, levels - 1));
  }
}
