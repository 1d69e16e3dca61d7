package dev.lok.template;

import dev.lok.diagnostic.Excerpt;
import dev.lok.files.Resources;
import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/// Text with placeholders. Values are put in once, and never read as template again.
public final class Template {
  private final Excerpt source;
  private final List<Block> blocks;

  private Template(Excerpt source, List<Block> blocks) {
    this.source = source;
    this.blocks = blocks;
  }

  /// Throws a `DiagnosticException` at the first syntax error.
  public static Template parse(Excerpt source) {
    return new Template(source, BlockParser.parse(source));
  }

  /// A value that is never searched for placeholders.
  public static Template literal(Json value) {
    return new Template(
        Excerpt.of("value", ""),
        List.of(new Block.Print(new Expr.Literal(value, new Expr.Range(0, 0)))));
  }

  static Template verbatim(String text) {
    return new Template(Excerpt.of("script", text), List.of(new Block.Text(text)));
  }

  /// One of lok's own prompts, with the fields of `values` as its names.
  public static String fill(String resource, Json.Obj values) {
    return parse(Excerpt.of(resource, Resources.text(resource)))
        .render(new Scope(name -> Value.of(values.get(name)), Clock.systemUTC()))
        .strip();
  }

  public List<Reference> references() {
    return References.in(source, blocks);
  }

  /// Throws a `DiagnosticException` if a value is missing or of the wrong kind.
  public String render(Scope scope) {
    var text = new ArrayList<String>();
    render(
        scope,
        expr -> expr,
        new Renderer.Sink() {
          @Override
          public void text(String more) {
            text.add(more);
          }

          @Override
          public void value(String more, Expr origin) {
            text.add(more);
          }
        });
    return TextChunks.join(text);
  }

  /// Like [#render], but a template that is one placeholder keeps its value's type.
  public Value evaluate(Scope scope) {
    if (blocks.size() == 1 && blocks.getFirst() instanceof Block.Print(Expr only)) {
      Value value = new Evaluator(source).value(only, scope);
      return value instanceof Value.Document ? value : Value.of(value.json());
    }
    return Value.of(render(scope));
  }

  void render(Scope scope, UnaryOperator<Expr> printed, Renderer.Sink sink) {
    new Renderer(source, printed, sink).render(blocks, scope);
  }

  Excerpt source() {
    return source;
  }

  List<Block> blocks() {
    return blocks;
  }
}
