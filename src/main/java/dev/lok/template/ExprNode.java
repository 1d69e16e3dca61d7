package dev.lok.template;

import dev.lok.diagnostic.MappedText;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import java.util.List;
import java.util.Map;

/// A parsed expression.
sealed interface ExprNode {
  /// The position of an expression in its template's text.
  record Range(int start, int end) {
    Span in(MappedText source) {
      return source.span(start, end - start);
    }
  }

  Range range();

  record Literal(Json value, Range range) implements ExprNode {}

  record Name(String name, Range range) implements ExprNode {}

  record ListOf(List<ExprNode> items, Range range) implements ExprNode {}

  record TableOf(Map<String, ExprNode> fields, Range range) implements ExprNode {}

  /// `owner.key` or `owner[key]`
  record Member(ExprNode owner, ExprNode key, Range range) implements ExprNode {}

  record Not(ExprNode operand, Range range) implements ExprNode {}

  /// `left and right`, or `left or right`
  record Logic(ExprNode left, boolean isAnd, ExprNode right, Range range) implements ExprNode {}

  /// `then if test else otherwise`
  record Choice(ExprNode test, ExprNode then, ExprNode otherwise, Range range)
      implements ExprNode {}

  /// A use of an operator, filter or test. The first operand is the value that it is applied to.
  record Apply(Operation operation, List<ExprNode> operands, Range range) implements ExprNode {}

  default List<ExprNode> children() {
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
