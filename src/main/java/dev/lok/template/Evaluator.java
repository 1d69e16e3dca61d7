package dev.lok.template;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Excerpt;
import dev.lok.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Works out the value of an expression, and places any problem in its source.
record Evaluator(Excerpt source) {

  Value value(Expr expr, Scope scope) {
    Value value = at(expr, () -> compute(expr, scope));
    return value instanceof Value.Missing(Diagnostic problem, boolean optional)
            && problem.span() == null
        ? new Value.Missing(problem.at(expr.range().in(source)), optional)
        : value;
  }

  boolean isTrue(Expr expr, Scope scope) {
    return Values.isTrue(value(expr, scope));
  }

  List<Json> items(Expr expr, Scope scope) {
    return at(expr, () -> Values.items(value(expr, scope)));
  }

  <T> T at(Expr expr, Supplier<T> work) {
    try {
      return work.get();
    } catch (DiagnosticException e) {
      throw e.firstError().span() == null
          ? e.firstError().at(expr.range().in(source)).failure()
          : e;
    }
  }

  private Value compute(Expr expr, Scope scope) {
    return switch (expr) {
      case Expr.Literal literal -> Value.of(literal.value());
      case Expr.Name name -> scope.names().apply(name.name());
      case Expr.ListOf list -> shallow(Json.array(list.items(), item -> value(item, scope).json()));
      case Expr.TableOf table -> {
        var fields = new LinkedHashMap<String, Json>();
        table.fields().forEach((key, field) -> fields.put(key, value(field, scope).json()));
        yield shallow(new Json.Obj(fields));
      }
      case Expr.Member member ->
          Values.member(value(member.owner(), scope), value(member.key(), scope).json());
      case Expr.Not not -> Value.of(!isTrue(not.operand(), scope));
      case Expr.Logic logic -> {
        Value left = value(logic.left(), scope);
        yield Values.isTrue(left) == logic.isAnd() ? value(logic.right(), scope) : left;
      }
      case Expr.Choice choice ->
          value(isTrue(choice.test(), scope) ? choice.then() : choice.otherwise(), scope);
      case Expr.Apply apply -> {
        List<Value> operands =
            apply.operands().stream().map(operand -> value(operand, scope)).toList();
        // So that a `default` at the end of a chain of filters covers the whole chain.
        yield operands.getFirst() instanceof Value.Missing(Diagnostic problem, _)
                && !apply.operation().guards()
            ? new Value.Missing(problem, false)
            : apply.operation().body().apply(new Operation.Operands(operands, scope.clock()));
      }
    };
  }

  /// Repeated `{% set x = [x] %}` could otherwise nest deeper than the parser allows.
  private static Value shallow(Json json) {
    if (isDeeperThan(json, 100)) {
      throw Values.problem("nesting is deeper than the limit of 100", null);
    }
    return Value.of(json);
  }

  private static boolean isDeeperThan(Json json, int levels) {
    return levels < 0
        || Stream.concat(json.items().stream(), json.fields().values().stream())
            .anyMatch(part -> isDeeperThan(part, levels - 1));
  }
}
