package dev.lok.template;

import static java.util.Objects.requireNonNull;

import dev.lok.json.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Parses one expression by recursive descent, with Jinja's precedence.
final class ExprParser {
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");

  /// After `steps.` or `args.`, every hyphen belongs to the name: `steps.step-1`.
  private static final Pattern LABEL =
      Pattern.compile("[\\p{L}\\p{N}_]++(?:-++[\\p{L}\\p{N}_]++)*+");

  /// Elsewhere only one before a letter does, so `loop.index-1` still subtracts.
  private static final Pattern FIELD =
      Pattern.compile("\\d{1,9}+(?![\\p{L}_])|[\\p{L}\\p{N}_]++(?:-\\p{L}[\\p{L}\\p{N}_]*+)*+");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,100}(\\.\\d{1,100})?");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{\\s*(steps|args?|env|item)\\b");
  private static final Set<String> KEYWORDS = Set.of("and", "or", "not", "in", "is", "if", "else");
  private static final List<List<String>> ARITHMETIC =
      List.of(List.of("+", "-"), List.of("~"), List.of("*", "//", "/", "%"));

  /// Evaluation recurses once per operator.
  private static final int MOST_OPERATORS = 500;

  private final Cursor cursor;
  private final @Nullable Predicate<String> isStep;
  private final CallParser calls;
  private int operators;

  /// @param isStep for a condition, which may leave out `steps.`; null inside a template
  ExprParser(Cursor cursor, @Nullable Predicate<String> isStep) {
    this.cursor = cursor;
    this.isStep = isStep;
    this.calls = new CallParser(cursor, this);
  }

  Expr expression() {
    return cursor.nested(
        () -> {
          Expr then = or();
          if (!cursor.take("if")) {
            return then;
          }
          Expr test = or();
          Expr otherwise =
              cursor.take("else") ? expression() : new Expr.Literal(Json.of(""), test.range());
          return new Expr.Choice(test, then, otherwise, from(then));
        });
  }

  /// An expression that stops before `if`, as the list of a `for` does.
  Expr or() {
    Expr left = and();
    while (cursor.take("or")) {
      left = new Expr.Logic(left, false, and(), from(left));
    }
    return left;
  }

  private Expr and() {
    Expr left = not();
    while (cursor.take("and")) {
      left = new Expr.Logic(left, true, not(), from(left));
    }
    return left;
  }

  private Expr not() {
    int start = cursor.next();
    return cursor.take("not")
        ? new Expr.Not(cursor.nested(this::not), cursor.since(start))
        : comparison();
  }

  private Expr comparison() {
    Expr left = arithmetic(0);
    boolean negated = cursor.take("not");
    for (String operator :
        negated
            ? List.of("in", "contains")
            : List.of("==", "!=", "<=", ">=", "<", ">", "in", "contains")) {
      if (cursor.take(operator)) {
        Expr test = infix(operator, left, arithmetic(0));
        return negated ? new Expr.Not(test, test.range()) : test;
      }
    }
    if (negated) {
      throw cursor.unexpected("`in`");
    }
    return left;
  }

  private Expr arithmetic(int level) {
    if (level == ARITHMETIC.size()) {
      return filtered(signed());
    }
    Expr left = arithmetic(level + 1);
    while (!endsTag()) {
      Optional<String> operator = ARITHMETIC.get(level).stream().filter(cursor::take).findFirst();
      if (operator.isEmpty()) {
        break;
      }
      left = infix(operator.get(), left, arithmetic(level + 1));
    }
    return left;
  }

  private boolean endsTag() {
    return cursor.sees("%}") || cursor.sees("-%}") || cursor.sees("-}}");
  }

  private Expr signed() {
    int start = cursor.next();
    return cursor.take("-")
        ? infix("-", new Expr.Literal(Json.of(0), cursor.since(start)), cursor.nested(this::signed))
        : members(primary());
  }

  private Expr filtered(Expr subject) {
    Expr value = subject;
    while (true) {
      if (!cursor.sees("||") && cursor.take("|")) {
        value = members(calls.call(calls.lookUp("filter", Filters.ALL), value));
      } else if (cursor.take("is")) {
        boolean negated = cursor.take("not");
        Operation test = calls.lookUp("test", Operators.TESTS);
        value =
            test.parameters().isEmpty() || cursor.sees("(")
                ? calls.call(test, value)
                : new Expr.Apply(test, List.of(value, signed()), from(value));
        value = negated ? new Expr.Not(value, value.range()) : value;
      } else {
        return value;
      }
    }
  }

  private Expr members(Expr owner) {
    Expr value = owner;
    while (true) {
      if (cursor.take(".")) {
        int start = cursor.next();
        boolean label = value instanceof Expr.Name(String root, _) && root.matches("steps|args?");
        String name = cursor.expect(label ? LABEL : FIELD, "a name after the dot");
        if (cursor.sees("(")) {
          throw cursor.error(
              "values have no methods", start, name.length(), "use a filter, as in `value | trim`");
        }
        Json key =
            !label && name.matches("\\d{1,9}") ? Json.of(Long.parseLong(name)) : Json.of(name);
        value = new Expr.Member(value, new Expr.Literal(key, cursor.since(start)), from(value));
      } else if (cursor.take("[")) {
        value = subscript(value);
      } else {
        return value;
      }
    }
  }

  private Expr subscript(Expr owner) {
    Expr index = cursor.sees(":") ? absent() : expression();
    Expr end = cursor.take(":") ? cursor.sees("]") ? absent() : expression() : null;
    cursor.expect("]");
    return end == null
        ? new Expr.Member(owner, index, from(owner))
        : new Expr.Apply(Operators.SLICE, List.of(owner, index, end), from(owner));
  }

  private Expr primary() {
    int start = cursor.next();
    if (cursor.sees("'") || cursor.sees("\"")) {
      String text = cursor.quoted();
      if (isStep != null && PLACEHOLDER.matcher(text).find()) {
        throw cursor.error(
            "a placeholder inside quotes is only text here",
            start,
            text.length() + 2,
            "write the value alone, as in steps.a.output == 'x'");
      }
      return new Expr.Literal(Json.of(text), cursor.since(start));
    }
    if (isStep != null && cursor.take("{{")) {
      return enclosed("}}");
    }
    if (cursor.take("(")) {
      return enclosed(")");
    }
    if (cursor.take("[")) {
      var items = new ArrayList<Expr>();
      cursor.separated("]", () -> items.add(expression()));
      return new Expr.ListOf(items, cursor.since(start));
    }
    if (cursor.take("{")) {
      var fields = new LinkedHashMap<String, Expr>();
      cursor.separated("}", () -> fields.put(key(), expression()));
      return new Expr.TableOf(fields, cursor.since(start));
    }
    Optional<Expr> step = bareStep();
    if (step.isPresent()) {
      return step.get();
    }
    String number = cursor.take(NUMBER);
    return number.isEmpty()
        ? named()
        : new Expr.Literal(new Json.Num(new BigDecimal(number)), cursor.since(start));
  }

  /// The old lok's `scan.output`, for `steps.scan.output`.
  private Optional<Expr> bareStep() {
    int start = cursor.next();
    String name = cursor.take(LABEL);
    boolean isRoot = name.matches("steps|args?|env|item|previous|project|ecosystem|workflow");
    if (isStep != null && isStep.test(name) && cursor.sees(isRoot ? ".output" : ".")) {
      Expr.Range range = cursor.since(start);
      return Optional.of(
          new Expr.Member(
              new Expr.Name("steps", range), new Expr.Literal(Json.of(name), range), range));
    }
    cursor.moveTo(start);
    return Optional.empty();
  }

  private Expr named() {
    int start = cursor.next();
    String name = cursor.expect(NAME, "a value");
    if (KEYWORDS.contains(name)) {
      cursor.moveTo(start);
      throw cursor.unexpected("a value");
    }
    if (cursor.sees("(")) {
      cursor.moveTo(start);
      Operation function = calls.lookUp("function", Operators.FUNCTIONS);
      cursor.expect("(");
      Expr first = expression();
      if (!cursor.sees(")")) {
        cursor.expect(",");
      }
      return calls.arguments(function, first, start);
    }
    return switch (name) {
      case "true", "True", "false", "False" ->
          new Expr.Literal(new Json.Bool(name.equalsIgnoreCase("true")), cursor.since(start));
      case "none", "None", "null" -> new Expr.Literal(Json.NULL, cursor.since(start));
      default -> new Expr.Name(name, cursor.since(start));
    };
  }

  private String key() {
    String key =
        cursor.sees("'") || cursor.sees("\"") ? cursor.quoted() : cursor.expect(NAME, "a key");
    cursor.expect(":");
    return key;
  }

  private Expr enclosed(String closer) {
    Expr inner = expression();
    cursor.expect(closer);
    return inner;
  }

  private Expr infix(String operator, Expr left, Expr right) {
    return new Expr.Apply(
        requireNonNull(Operators.INFIX.get(operator)), List.of(left, right), from(left));
  }

  Expr absent() {
    return new Expr.Literal(Json.NULL, cursor.since(cursor.position()));
  }

  /// The range of an operator that starts with `first` and has just ended.
  Expr.Range from(Expr first) {
    if (++operators > MOST_OPERATORS) {
      throw cursor.error(
          "the expression has more than " + MOST_OPERATORS + " operators",
          first.range().start(),
          1,
          "split it with {% set %}");
    }
    return cursor.since(first.range().start());
  }
}
