package dev.lok.template;

import dev.lok.json.Json;
import dev.lok.template.Operation.Operands;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The operators, the functions, and the tests that follow `is`.
final class Operators {
  private static final int MOST_RANGE = 100_000;

  static final Map<String, Operation> INFIX =
      Operation.table(
          Operation.of("== b", o -> Value.of(ValueRules.equal(o.get(0), o.get(1)))),
          Operation.of("!= b", o -> Value.of(!ValueRules.equal(o.get(0), o.get(1)))),
          Operation.of("< b", o -> Value.of(ValueRules.compare(o.get(0), o.get(1)) < 0)),
          Operation.of("<= b", o -> Value.of(ValueRules.compare(o.get(0), o.get(1)) <= 0)),
          Operation.of("> b", o -> Value.of(ValueRules.compare(o.get(0), o.get(1)) > 0)),
          Operation.of(">= b", o -> Value.of(ValueRules.compare(o.get(0), o.get(1)) >= 0)),
          Operation.of("in b", o -> Value.of(ValueRules.isIn(o.get(0), o.get(1)))),
          Operation.of("contains b", Operators::contains),
          Operation.of("~ b", Operators::concatenate),
          Operation.of("+ b", Operators::add),
          Operation.of("- b", o -> ValueRules.of(o.number(0).subtract(o.number(1)))),
          Operation.of("* b", Operators::multiply),
          Operation.of(
              "/ b", o -> ValueRules.of(o.number(0).divide(divisor(o), MathContext.DECIMAL64))),
          Operation.of("// b", o -> ValueRules.of(quotient(o))),
          Operation.of(
              "% b", o -> ValueRules.of(o.number(0).subtract(quotient(o).multiply(o.number(1))))));

  static final Operation SLICE = Operation.of("slice from? to?", Operators::slice);

  static final Map<String, Operation> FUNCTIONS =
      Operation.table(
          Operation.of("contains part", Operators::contains),
          Operation.of("equals other", o -> Value.of(ValueRules.equal(o.get(0), o.get(1)))),
          Operation.of("range end?", Operators::range));

  static final Map<String, Operation> TESTS =
      Operation.table(
          Operation.of("defined", o -> Value.of(o.get(0).isDefined())).guarding(),
          Operation.of("undefined", o -> Value.of(!o.get(0).isDefined())).guarding(),
          Operation.of("none", o -> Value.of(o.json(0).isNull())),
          Operation.of("true", o -> Value.of(o.json(0).isTrue())),
          Operation.of("false", o -> Value.of(o.json(0).equals(new Json.Bool(false)))),
          Operation.of("string", o -> Value.of(o.json(0) instanceof Json.Str)),
          Operation.of("number", o -> Value.of(o.json(0) instanceof Json.Num)),
          Operation.of("sequence", o -> Value.of(o.json(0) instanceof Json.Arr)),
          Operation.of("mapping", o -> Value.of(o.json(0) instanceof Json.Obj)),
          Operation.of("odd", o -> Value.of(o.number(0).toBigInteger().testBit(0))),
          Operation.of("even", o -> Value.of(!o.number(0).toBigInteger().testBit(0))),
          Operation.of("eq other", o -> Value.of(ValueRules.equal(o.get(0), o.get(1)))),
          Operation.of("equalto other", o -> Value.of(ValueRules.equal(o.get(0), o.get(1)))),
          Operation.of("startingwith text", o -> Value.of(o.text(0).startsWith(o.text(1)))),
          Operation.of("endingwith text", o -> Value.of(o.text(0).endsWith(o.text(1)))));

  private Operators() {}

  /// `contains` searches an output's text, whatever its `output_format`, as it does in the original
  /// lok.
  private static Value contains(Operands o) {
    boolean list = o.get(0) instanceof Value.Data(Json.Arr _);
    return Value.of(list ? ValueRules.isIn(o.get(1), o.get(0)) : o.text(0).contains(o.text(1)));
  }

  private static Value concatenate(Operands o) {
    String left = o.text(0);
    String right = o.text(1);
    ValueRules.checkSize((long) left.length() + right.length());
    return Value.of(left + right);
  }

  private static Value add(Operands o) {
    if (o.json(0) instanceof Json.Arr(List<Json> left)
        && o.json(1) instanceof Json.Arr(List<Json> right)) {
      ValueRules.checkSize(8L * (left.size() + right.size()));
      return ValueRules.ofItems(Stream.concat(left.stream(), right.stream()));
    }
    return o.json(0) instanceof Json.Str && o.json(1) instanceof Json.Str
        ? concatenate(o)
        : ValueRules.of(o.number(0).add(o.number(1)));
  }

  /// `*` repeats text, as in `"-" * 40`, unless the text spells a number, as `steps.count.output`
  /// may.
  private static Value multiply(Operands o) {
    if (o.json(0) instanceof Json.Str(String text) && !text.matches("-?\\d+(\\.\\d+)?")) {
      int times = Math.max(0, o.count(1, 0));
      ValueRules.checkSize((long) text.length() * times);
      return Value.of(text.repeat(times));
    }
    return ValueRules.of(o.number(0).multiply(o.number(1)));
  }

  private static BigDecimal quotient(Operands o) {
    return o.number(0).divide(divisor(o), 0, RoundingMode.FLOOR);
  }

  private static BigDecimal divisor(Operands o) {
    if (o.number(1).signum() == 0) {
      throw ValueRules.problem("division by zero", null);
    }
    return o.number(1);
  }

  private static Value range(Operands o) {
    boolean hasStart = !o.json(1).isNull();
    int start = hasStart ? o.count(0, 0) : 0;
    int end = o.count(hasStart ? 1 : 0, 0);
    if (end - start > MOST_RANGE) {
      throw ValueRules.problem("a range holds at most " + MOST_RANGE + " numbers", null);
    }
    return ValueRules.ofItems(IntStream.range(start, end).mapToObj(Json::of));
  }

  private static Value slice(Operands o) {
    boolean isText = o.json(0) instanceof Json.Str;
    String text = o.json(0).string();
    int size = isText ? text.codePointCount(0, text.length()) : o.items(0).size();
    int from = position(o.count(1, 0), size);
    int to = Math.max(from, position(o.count(2, size), size));
    return isText
        ? Value.of(text.substring(text.offsetByCodePoints(0, from), text.offsetByCodePoints(0, to)))
        : ValueRules.ofItems(o.items(0).subList(from, to).stream());
  }

  private static int position(int index, int size) {
    return Math.clamp(index < 0 ? index + size : index, 0, size);
  }
}
