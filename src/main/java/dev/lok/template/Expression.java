package dev.lok.template;

import dev.lok.diagnostic.MappedText;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/// An expression outside a template, such as the value of `if`, `until` or `for_each`.
public final class Expression {
  private final MappedText source;
  private final ExprNode expr;

  private Expression(MappedText source, ExprNode expr) {
    this.source = source;
    this.expr = expr;
  }

  /// Parses a condition or a list.
  ///
  /// @param isStep tells the step names, which may be written without `steps.`
  /// @throws DiagnosticException at the first syntax error
  public static Expression parse(MappedText source, Predicate<String> isStep) {
    var tokenizer = new Tokenizer(source);
    ExprNode expr = new ExprParser(tokenizer, isStep).expression();
    if (tokenizer.next() < source.text().length()) {
      throw tokenizer.unexpected("an operator or the end");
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

  /// The expression's value if it is a literal, which is known before the run.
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

  /// Throws a `DiagnosticException` if the value is not a list.
  public List<Json> items(Scope scope) {
    return new Evaluator(source).items(expr, scope);
  }
}
