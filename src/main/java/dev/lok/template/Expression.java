package dev.lok.template;

import dev.lok.diagnostic.MappedText;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/// An expression on its own, as `if`, `until` and `for_each` take one.
public final class Expression {
  private final MappedText source;
  private final ExprNode expr;

  private Expression(MappedText source, ExprNode expr) {
    this.source = source;
    this.expr = expr;
  }

  /// Parses a condition or a list.
  ///
  /// @param isStep tells the names that may stand without `steps.`
  /// @throws DiagnosticException at the first syntax error
  public static Expression parse(MappedText source, Predicate<String> isStep) {
    var cursor = new Tokenizer(source);
    ExprNode expr = new ExprParser(cursor, isStep).expression();
    if (cursor.next() < source.text().length()) {
      throw cursor.unexpected("an operator or the end");
    }
    return new Expression(source, expr);
  }

  public static Expression constant(Json value) {
    String text = MessageText.glimpse(value.display(), 60);
    return new Expression(
        MappedText.of("value", text),
        new ExprNode.Literal(value, new ExprNode.Range(0, text.length())));
  }

  public String text() {
    return source.text().strip();
  }

  /// The value, if it is written out and so needs no run.
  public Optional<Json> constant() {
    return expr instanceof ExprNode.Literal literal
        ? Optional.of(literal.value())
        : Optional.empty();
  }

  public List<Reference> references() {
    return ReferenceCollector.in(source, expr, Reference.Use.TESTED);
  }

  /// Throws a `DiagnosticException` if a value is missing: a condition is never silently false.
  public boolean isTrue(Scope scope) {
    return new Evaluator(source).isTrue(expr, scope);
  }

  /// Throws a `DiagnosticException` if the value is no list.
  public List<Json> items(Scope scope) {
    return new Evaluator(source).items(expr, scope);
  }
}
