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

  private final Tokenizer cursor;
  private final @Nullable Predicate<String> isStep;
  private final CallParser calls;
  private int operators;

  /// @param isStep for a condition, which may leave out `steps.`; null inside a template
  ExprParser(Tokenizer cursor, @Nullable Predicate<String> isStep) {
    this.cursor = cursor;
    this.isStep = isStep;
    this.calls = new CallParser(cursor, this);
  }

  ExprNode expression() {
    return cursor.nested(
        () -> {
          ExprNode then = or();
          if (!cursor.take("if")) {
            return then;
          }
          ExprNode test = or();
          ExprNode otherwise =
              cursor.take("else") ? expression() : new ExprNode.Literal(Json.of(""), test.range());
          return new ExprNode.Choice(test, then, otherwise, from(then));
        });
  }

  /// An expression that stops before `if`, as the list of a `for` does.
  ExprNode or() {
    ExprNode left = and();
    while (cursor.take("or")) {
      left = new ExprNode.Logic(left, false, and(), from(left));
    }
    return left;
  }

  private ExprNode and() {
    ExprNode left = not();
    while (cursor.take("and")) {
      left = new ExprNode.Logic(left, true, not(), from(left));
    }
    return left;
  }

  private ExprNode not() {
    int start = cursor.next();
    return cursor.take("not")
        ? new ExprNode.Not(cursor.nested(this::not), cursor.since(start))
        : comparison();
  }

  private ExprNode comparison() {
    ExprNode left = arithmetic(0);
    boolean negated = cursor.take("not");
    for (String operator :
        negated
            ? List.of("in", "contains")
            : List.of("==", "!=", "<=", ">=", "<", ">", "in", "contains")) {
      if (cursor.take(operator)) {
        ExprNode test = infix(operator, left, arithmetic(0));
        return negated ? new ExprNode.Not(test, test.range()) : test;
      }
    }
    if (negated) {
      throw cursor.unexpected("`in`");
    }
    return left;
  }

  private ExprNode arithmetic(int level) {
    if (level == ARITHMETIC.size()) {
      return filtered(signed());
    }
    ExprNode left = arithmetic(level + 1);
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

  private ExprNode signed() {
    int start = cursor.next();
    return cursor.take("-")
        ? infix(
            "-", new ExprNode.Literal(Json.of(0), cursor.since(start)), cursor.nested(this::signed))
        : members(primary());
  }

  private ExprNode filtered(ExprNode subject) {
    ExprNode value = subject;
    while (true) {
      if (!cursor.sees("||") && cursor.take("|")) {
        value = members(calls.call(calls.lookUp("filter", Filters.ALL), value));
      } else if (cursor.take("is")) {
        boolean negated = cursor.take("not");
        Operation test = calls.lookUp("test", Operators.TESTS);
        value =
            test.parameters().isEmpty() || cursor.sees("(")
                ? calls.call(test, value)
                : new ExprNode.Apply(test, List.of(value, signed()), from(value));
        value = negated ? new ExprNode.Not(value, value.range()) : value;
      } else {
        return value;
      }
    }
  }

  private ExprNode members(ExprNode owner) {
    ExprNode value = owner;
    while (true) {
      if (cursor.take(".")) {
        int start = cursor.next();
        boolean label =
            value instanceof ExprNode.Name(String root, _) && root.matches("steps|args?");
        String name = cursor.expect(label ? LABEL : FIELD, "a name after the dot");
        if (cursor.sees("(")) {
          throw cursor.error(
              "values have no methods", start, name.length(), "use a filter, as in `value | trim`");
        }
        Json key =
            !label && name.matches("\\d{1,9}") ? Json.of(Long.parseLong(name)) : Json.of(name);
        value =
            new ExprNode.Member(value, new ExprNode.Literal(key, cursor.since(start)), from(value));
      } else if (cursor.take("[")) {
        value = subscript(value);
      } else {
        return value;
      }
    }
  }

  private ExprNode subscript(ExprNode owner) {
    ExprNode index = cursor.sees(":") ? absent() : expression();
    ExprNode end = cursor.take(":") ? cursor.sees("]") ? absent() : expression() : null;
    cursor.expect("]");
    return end == null
        ? new ExprNode.Member(owner, index, from(owner))
        : new ExprNode.Apply(Operators.SLICE, List.of(owner, index, end), from(owner));
  }

  private ExprNode primary() {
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
      return new ExprNode.Literal(Json.of(text), cursor.since(start));
    }
    if (isStep != null && cursor.take("{{")) {
      return enclosed("}}");
    }
    if (cursor.take("(")) {
      return enclosed(")");
    }
    if (cursor.take("[")) {
      var items = new ArrayList<ExprNode>();
      cursor.separated("]", () -> items.add(expression()));
      return new ExprNode.ListOf(items, cursor.since(start));
    }
    if (cursor.take("{")) {
      var fields = new LinkedHashMap<String, ExprNode>();
      cursor.separated("}", () -> fields.put(key(), expression()));
      return new ExprNode.TableOf(fields, cursor.since(start));
    }
    Optional<ExprNode> step = bareStep();
    if (step.isPresent()) {
      return step.get();
    }
    String number = cursor.take(NUMBER);
    return number.isEmpty()
        ? named()
        : new ExprNode.Literal(new Json.Num(new BigDecimal(number)), cursor.since(start));
  }

  /// The old lok's `scan.output`, for `steps.scan.output`.
  private Optional<ExprNode> bareStep() {
    int start = cursor.next();
    String name = cursor.take(LABEL);
    boolean isRoot = name.matches("steps|args?|env|item|previous|project|ecosystem|workflow");
    if (isStep != null && isStep.test(name) && cursor.sees(isRoot ? ".output" : ".")) {
      ExprNode.Range range = cursor.since(start);
      return Optional.of(
          new ExprNode.Member(
              new ExprNode.Name("steps", range),
              new ExprNode.Literal(Json.of(name), range),
              range));
    }
    cursor.moveTo(start);
    return Optional.empty();
  }

  private ExprNode named() {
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
      ExprNode first = expression();
      if (!cursor.sees(")")) {
        cursor.expect(",");
      }
      return calls.arguments(function, first, start);
    }
    return switch (name) {
      case "true", "True", "false", "False" ->
          new ExprNode.Literal(new Json.Bool(name.equalsIgnoreCase("true")), cursor.since(start));
      case "none", "None", "null" -> new ExprNode.Literal(Json.NULL, cursor.since(start));
      default -> new ExprNode.Name(name, cursor.since(start));
    };
  }

  private String key() {
    String key =
        cursor.sees("'") || cursor.sees("\"") ? cursor.quoted() : cursor.expect(NAME, "a key");
    cursor.expect(":");
    return key;
  }

  private ExprNode enclosed(String closer) {
    ExprNode inner = expression();
    cursor.expect(closer);
    return inner;
  }

  private ExprNode infix(String operator, ExprNode left, ExprNode right) {
    return new ExprNode.Apply(
        requireNonNull(Operators.INFIX.get(operator)), List.of(left, right), from(left));
  }

  ExprNode absent() {
    return new ExprNode.Literal(Json.NULL, cursor.since(cursor.position()));
  }

  /// The range of an operator that starts with `first` and has just ended.
  ExprNode.Range from(ExprNode first) {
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
