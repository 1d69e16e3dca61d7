package dev.lok.template;

import dev.lok.diagnostic.MappedText;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/// Renders a template's blocks. The template's own text and the values go to the [Sink] separately.
final class Renderer {
  private static final int MOST_ITERATIONS = 1_000_000;

  /// Receives the pieces of the rendered text, in order.
  interface Sink {
    void text(String text);

    void value(String text, ExprNode origin);
  }

  private final Evaluator evaluator;
  private final UnaryOperator<ExprNode> printed;
  private final Sink sink;
  private long size;
  private int iterations;

  /// @param printed maps a placeholder's expression to the expression that is printed in its place
  Renderer(MappedText source, UnaryOperator<ExprNode> printed, Sink sink) {
    this.evaluator = new Evaluator(source);
    this.printed = printed;
    this.sink = sink;
  }

  void render(List<Block> blocks, Scope outer) {
    var locals = new HashMap<String, Value>();
    render(blocks, outer.with(locals), locals);
  }

  private void render(List<Block> blocks, Scope scope, Map<String, Value> locals) {
    for (Block block : blocks) {
      switch (block) {
        case Block.Text(String text) -> sink.text(counted(text));
        case Block.Print(ExprNode value) ->
            sink.value(
                evaluator.at(
                    value, () -> counted(evaluator.value(printed.apply(value), scope).text())),
                value);
        case Block.Assign(String name, ExprNode value) ->
            locals.put(name, evaluator.value(value, scope));
        case Block.If(List<Block.Branch> branches, List<Block> otherwise) ->
            render(
                branches.stream()
                    .filter(branch -> evaluator.isTrue(branch.test(), scope))
                    .findFirst()
                    .map(Block.Branch::body)
                    .orElse(otherwise),
                scope,
                locals);
        case Block.For loop -> {
          var _ = evaluator.at(loop.items(), () -> repeat(loop, scope));
        }
      }
    }
  }

  /// Renders the loop, and returns the number of iterations.
  private int repeat(Block.For loop, Scope scope) {
    var scopes = new ArrayList<Scope>();
    for (Json item : evaluator.items(loop.items(), scope)) {
      if (++iterations > MOST_ITERATIONS) {
        throw ValueRules.problem(
            "the loops of this template pass the limit of " + MOST_ITERATIONS + " iterations",
            null);
      }
      Scope turn = scope.with(bind(loop.names(), item));
      if (loop.filter() == null || evaluator.isTrue(loop.filter(), turn)) {
        scopes.add(turn);
      }
    }
    for (int i = 0; i < scopes.size(); i++) {
      render(loop.body(), scopes.get(i).with("loop", progress(i, scopes.size())));
    }
    if (scopes.isEmpty()) {
      render(loop.otherwise(), scope);
    }
    return scopes.size();
  }

  private static Map<String, Value> bind(List<String> names, Json item) {
    if (names.size() == 1) {
      return Map.of(names.getFirst(), Value.of(item));
    }
    if (item.items().size() != names.size()) {
      throw ValueRules.problem(
          "an item does not split into " + names.size() + " names",
          "for an object's keys and values, add `| items`");
    }
    var bound = new HashMap<String, Value>();
    IntStream.range(0, names.size()).forEach(i -> bound.put(names.get(i), Value.of(item.get(i))));
    return bound;
  }

  private static Value progress(int index, int length) {
    return Value.of(
        new Json.Obj(
            Map.of(
                "index", Json.of(index + 1L),
                "index0", Json.of(index),
                "revindex", Json.of(length - index),
                "first", new Json.Bool(index == 0),
                "last", new Json.Bool(index == length - 1),
                "length", Json.of(length))));
  }

  private String counted(String text) {
    size += text.length();
    ValueRules.checkSize(size);
    return text;
  }
}
