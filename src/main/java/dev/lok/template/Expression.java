package dev.lok.template;

import dev.lok.diagnostic.Excerpt;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/// An expression on its own, as `if`, `until` and `for_each` take one.
public final class Expression {
  private final Excerpt source;
  private final Expr expr;

  private Expression(Excerpt source, Expr expr) {
    this.source = source;
    this.expr = expr;
  }

  /// Parses a condition or a list.
  ///
  /// @param isStep tells the names that may stand without `steps.`
  /// @throws DiagnosticException at the first syntax error
  public static Expression parse(Excerpt source, Predicate<String> isStep) {
    var cursor = new Cursor(source);
    Expr expr = new ExprParser(cursor, isStep).expression();
    if (cursor.next() < source.text().length()) {
      throw cursor.unexpected("an operator or the end");
    }
    return new Expression(source, expr);
  }

  public static Expression constant(Json value) {
    String text = Words.glimpse(value.display(), 60);
    return new Expression(
        Excerpt.of("value", text), new Expr.Literal(value, new Expr.Range(0, text.length())));
  }

  public String text() {
    return source.text().strip();
  }

  /// The value, if it is written out and so needs no run.
  public Optional<Json> constant() {
    return expr instanceof Expr.Literal literal ? Optional.of(literal.value()) : Optional.empty();
  }

  public List<Reference> references() {
    return References.in(source, expr, Reference.Use.TESTED);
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
