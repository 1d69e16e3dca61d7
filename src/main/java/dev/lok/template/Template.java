package dev.lok.template;

import dev.lok.diagnostic.MappedText;
import dev.lok.files.Resources;
import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/// Text with placeholders. A value is inserted once, and is never read as a template itself.
public final class Template {
  private final MappedText source;
  private final List<Block> blocks;

  private Template(MappedText source, List<Block> blocks) {
    this.source = source;
    this.blocks = blocks;
  }

  /// Throws a `DiagnosticException` at the first syntax error.
  public static Template parse(MappedText source) {
    return new Template(source, BlockParser.parse(source));
  }

  /// A value that is never searched for placeholders.
  public static Template literal(Json value) {
    return new Template(
        MappedText.of("value", ""),
        List.of(new Block.Print(new ExprNode.Literal(value, new ExprNode.Range(0, 0)))));
  }

  static Template verbatim(String text) {
    return new Template(MappedText.of("script", text), List.of(new Block.Text(text)));
  }

  /// Renders one of lok's own prompts. The fields of `values` are its variables.
  public static String fill(String resource, Json.Obj values) {
    return parse(MappedText.of(resource, Resources.text(resource)))
        .render(new Scope(name -> Value.of(values.get(name)), Clock.systemUTC()))
        .strip();
  }

  public List<Reference> references() {
    return ReferenceCollector.in(source, blocks);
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
          public void value(String more, ExprNode origin) {
            text.add(more);
          }
        });
    return TextChunks.join(text);
  }

  /// Like [#render], but a template that is one placeholder keeps its value's type.
  public Value evaluate(Scope scope) {
    if (blocks.size() == 1 && blocks.getFirst() instanceof Block.Print(ExprNode only)) {
      Value value = new Evaluator(source).value(only, scope);
      return value instanceof Value.Document ? value : Value.of(value.json());
    }
    return Value.of(render(scope));
  }

  void render(Scope scope, UnaryOperator<ExprNode> printed, Renderer.Sink sink) {
    new Renderer(source, printed, sink).render(blocks, scope);
  }

  MappedText source() {
    return source;
  }

  List<Block> blocks() {
    return blocks;
  }
}
