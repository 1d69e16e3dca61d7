package dev.lok.template;

import dev.lok.diagnostic.Excerpt;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import java.util.List;
import java.util.Map;

/// A parsed expression.
sealed interface Expr {
  /// Where a part stands in its template's text.
  record Range(int start, int end) {
    Span in(Excerpt source) {
      return source.span(start, end - start);
    }
  }

  Range range();

  record Literal(Json value, Range range) implements Expr {}

  record Name(String name, Range range) implements Expr {}

  record ListOf(List<Expr> items, Range range) implements Expr {}

  record TableOf(Map<String, Expr> fields, Range range) implements Expr {}

  /// `owner.key` or `owner[key]`
  record Member(Expr owner, Expr key, Range range) implements Expr {}

  record Not(Expr operand, Range range) implements Expr {}

  /// `left and right`, or `left or right`
  record Logic(Expr left, boolean isAnd, Expr right, Range range) implements Expr {}

  /// `then if test else otherwise`
  record Choice(Expr test, Expr then, Expr otherwise, Range range) implements Expr {}

  /// An operator, filter or test. What it applies to is the first operand.
  record Apply(Operation operation, List<Expr> operands, Range range) implements Expr {}

  default List<Expr> children() {
    return switch (this) {
      case Literal _, Name _ -> List.of();
      case ListOf list -> list.items;
      case TableOf table -> List.copyOf(table.fields.values());
      case Member member -> List.of(member.owner, member.key);
      case Not not -> List.of(not.operand);
      case Logic logic -> List.of(logic.left, logic.right);
      case Choice choice -> List.of(choice.test, choice.then, choice.otherwise);
      case Apply apply -> apply.operands;
    };
  }

  default boolean endsWithFilter(String name) {
    return this instanceof Apply apply && apply.operation.name().equals(name);
  }
}
